#include "stress/Threads.h"

#include "litmus/CTypes.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::formatv;

unsigned stress::cellBytes(const Test &Run) {
  unsigned Bytes = 128;
  for (const Location &Each : Run.Locations)
    Bytes = std::max(Bytes, std::bit_ceil(2 * Each.bytes() + 1));
  return Bytes;
}

std::string stress::constantInC(Value Of) {
  if (Of.isAddress())
    return formatv("((long)&m[{0}] + {1})", Of.Base, int64_t(Of.Number));
  if (Of.Number > INT64_MIN && Of.Number <= INT64_MAX)
    return "(" + decimal(Of.Number) + ")";
  if (Of.Number == isa::U64.wrap(Of.Number))
    return decimal(Of.Number) + "UL";
  return formatv("((unsigned __int128){0}UL << 64 | {1}UL)",
                 uint64_t(Of.Number >> 64), uint64_t(Of.Number));
}

/// A compiler may do anything with these, and Clang drops them.
static void refuseInvalidOrders(const Test &Run, const Thread &Of) {
  for (const MicroOp &Op : Of.Code) {
    TagSet Read = Op.What == MicroOp::Load ? Op.Tags : Op.FailTags,
           Written = Op.What == MicroOp::Store ? Op.WriteTags : TagSet();
    if (Read.has(Tag::Release) || Written.has(Tag::Acquire) ||
        (Read | Written).has(Tag::AcqRel))
      Run.Source.fail(Op.Offset, "C leaves this memory order undefined for "
                                 "this operation, so it cannot be compiled");
  }
}

static std::string threadOf(const Test &Run, unsigned Number) {
  const Thread &Of = Run.Threads[Number];
  bool IsC = Run.Language->isSource();
  refuseInvalidOrders(Run, Of);
  std::string Text = "\nvoid thread" + std::to_string(Number) +
                     "(cell *m, unsigned long *out) {\n";
  for (auto [Index, Each] : llvm::enumerate(Of.Registers))
    if (IsC || Each.Name[0] != '.')
      Text += formatv("  {0} r{1} = ({0}){2};\n",
                      spelling(IsC ? Each.Type : isa::U64), Index,
                      stress::constantInC(Each.Initial));
  Text += IsC ? stress::statementsInC(Of) : stress::inlineAssembly(Run, Of);
  for (auto [Index, Where] : llvm::enumerate(Run.Shown)) {
    if (Where.Thread != int(Number))
      continue;
    constexpr char Store[] =
        "  ((volatile unsigned long *)out)[{0}] = r{1}{2};\n";
    Text += formatv(Store, 2 * Index, Where.Index, "");
    if (IsC && Run.typeOf(Where).Bytes > 8)
      Text += formatv(Store, 2 * Index + 1, Where.Index, " >> 64");
  }
  return Text + "}\n";
}

std::string stress::writeThreads(const Test &Run) {
  std::string Text =
      "typedef struct { __attribute__((aligned(128))) char bytes[" +
      std::to_string(cellBytes(Run)) + "]; } cell;\n";
  for (unsigned Number = 0; Number < Run.Threads.size(); ++Number)
    Text += threadOf(Run, Number);
  return Text;
}
