#include "arch/x86/X86.h"

#include "arch/x86/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
using namespace tmlower::x86;

static bool isAnyOf(StringRef Name, std::initializer_list<StringRef> Stems) {
  return llvm::is_contained(Stems, Name) ||
         (!Name.empty() && StringRef("bwlq").contains(Name.back()) &&
          llvm::is_contained(Stems, Name.drop_back()));
}

static bool mayBeLocked(StringRef Name) {
  return isAnyOf(Name, {"add", "adc", "sub", "sbb", "and", "or", "xor", "inc",
                        "dec", "neg", "not", "bts", "btr", "btc", "xchg",
                        "xadd", "cmpxchg", "cmpxchg8b", "cmpxchg16b"});
}

template <Syntax In> static bool translate(isa::Assembler &A) {
  const isa::Statement &S = A.statement();
  if (S.HasPrefix && !mayBeLocked(S.Mnemonic))
    A.fail("'lock' cannot stand before '" + S.Mnemonic + "'");
  Operands O(A, In);
  if (translateWideMove(O) || translateControl(O) || translateMove(O) ||
      translateArithmetic(O))
    return true;
  if (llvm::any_of(S.Operands, [](StringRef Each) {
        return Each.contains_insensitive("mm");
      }))
    A.refuse(S.Mnemonic, "vectors or floating point");
  if (S.Mnemonic.starts_with("movnt") || S.Mnemonic.starts_with("clflush"))
    A.refuse(S.Mnemonic, "caches");
  return false;
}

template <Syntax In> static std::string registerName(StringRef Text) {
  std::optional<Register> Found = Register::parse(Text, In);
  return Found && Found->Bytes >= 4 ? Found->Name : "";
}

template <Syntax In>
static std::string inlineAssembly(const isa::Statement &S, InlineNames &Names) {
  // Where no register gives the size it is 32 bits, and the assembler must be
  // told so.
  StringRef Name = S.Mnemonic;
  bool Shifts = llvm::is_contained<StringRef>(
      {"shl", "sal", "shr", "sar", "rol", "ror"}, Name);
  bool NeedsSize =
      Shifts || llvm::is_contained<StringRef>(
                    {"mov", "add",  "adc", "sub", "sbb", "cmp", "and", "test",
                     "or",  "xor",  "inc", "dec", "neg", "not", "mul", "imul",
                     "div", "idiv", "bt",  "bts", "btr", "btc"},
                    Name);
  for (auto [Index, Each] : llvm::enumerate(S.Operands)) {
    bool IsDestination =
        Index == (In == Syntax::Intel ? 0 : S.Operands.size() - 1);
    NeedsSize &= !Register::parse(Each, In) || (Shifts && !IsDestination);
  }
  return asInlineAssembly(S, Names, In, NeedsSize ? "l" : "");
}

template <Syntax In> static Dialect dialect() {
  return {
      registerName<In>, translate<In>, inlineAssembly<In>,
      "mov lea xchg xadd cmpxchg add sub and or xor inc dec shl shr cmp test "
      "jmp je jne mfence lfence sfence xbegin xend xabort",
      "lock"};
}

static std::string writtenRegister(unsigned Number, bool Wide) {
  constexpr const char *Classic[] = {"bx", "cx", "dx", "si", "di"};
  if (Number <= std::size(Classic))
    return (Wide ? "%r" : "%e") + std::string(Classic[Number - 1]);
  return "%r" + std::to_string(Number + 2) + (Wide ? "" : "d");
}

static std::string writeAccess(const TestSpelling::Access &Of) {
  if (Of.Is->reads() && !Of.Is->Tags.has(Tag::SingleInstruction))
    return "movl " + Of.Address + "," + Of.Loaded;
  return (Of.Is->reads() ? "xchgl " : "movl ") + Of.Stored + "," + Of.Address;
}

static std::optional<NativeSupport::Binding> bind(StringRef Name) {
  if (Name.starts_with("."))
    return std::nullopt;
  // Many instructions use these four without naming them.
  constexpr const char *Constraints[] = {"a", "b", "c", "d"};
  size_t Rank = Name[0] == '%' ? std::size(Constraints) : Register::rank(Name);
  return NativeSupport::Binding{
      Rank < std::size(Constraints) ? Constraints[Rank] : "r"};
}

Architecture x86::description() {
  return {.Titles = {"X86", "X86_64"},
          .Model = "x86",
          .TransactionalModel = "x86-tm",
          .MixedSizeModel = "x86-mixed",
          .Sets = {{"A", Tag::A},
                   {"MFENCE", Tag::MFence},
                   {"LFENCE", Tag::LFence},
                   {"SFENCE", Tag::SFence}},
          .Labels = {{Tag::MFence, "mfence"},
                     {Tag::LFence, "lfence"},
                     {Tag::SFence, "sfence"}},
          .CancelStatus = [](Int Code) { return (Code & 0xFF) << 24 | 1; },
          .ConflictStatus = 0,
          .Dialects = {dialect<Syntax::Intel>(), dialect<Syntax::Att>()},
          .RegisterRank = Register::rank,
          .Spelling = {.Set = "movl ${1},{0}",
                       .Zero = "movl {1},{0};xorl {1},{0}",
                       .Add = "addl {1},{0}",
                       .SkipUnless = "cmpl ${1},{0};jne {2}",
                       .Begin = "movl $0,%eax;xbegin {1};movl $1,{0}",
                       .Commit = "xend",
                       .Cancel = "xabort $1",
                       .Status = "movl %eax,{0}",
                       .NumRegisters = 13,
                       .Register = writtenRegister,
                       .Instructions = writeAccess,
                       .NamesLocations = true,
                       .SwapsInPlace = true},
          // The push steps over the red zone.
          .Native = {.Prologue = "lea -128(%%rsp),%%rsp;pushq $0;popfq;"
                                 "lea 128(%%rsp),%%rsp",
                     .Clobbers = "\"cc\"",
                     .Bind = bind,
                     .ProbeHeaders = "#include <cpuid.h>\n",
                     .HardwareProbe =
                         "unsigned a, b, c, d;\n"
                         "  return __get_cpuid_count(7, 0, &a, &b, &c, &d) && "
                         "(b >> 11 & 1) && !(d >> 11 & 1);"},
          .Compiled = {.IsTarget =
                           [](const llvm::Triple &For) {
                             return For.isX86() && For.isArch64Bit() &&
                                    !For.isX32();
                           },
                       .BranchesFromNext = true,
                       .Arguments = {"rdi", "rsi"},
                       .Result = "rax",
                       .StackPointer = "rsp",
                       .ThreadPointer = ".thread"}};
}
