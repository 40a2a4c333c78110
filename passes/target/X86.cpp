// Intel RTM.
#include "passes/target/Target.h"

#include "llvm/IR/IntrinsicsX86.h"

using namespace tmlower;
using namespace llvm;

static std::string spell(const tmlower::Instruction &I, int Stored, bool) {
  std::string Value = "$$" + std::to_string(Stored);
  switch (I.What) {
  case tmlower::Instruction::Load:
    return "movl ($2), $0";
  case tmlower::Instruction::Store:
    return "movl " + Value + ", ($2)";
  case tmlower::Instruction::Swap:
    return "movl " + Value + ", $0\n\txchgl $0, ($2)";
  case tmlower::Instruction::Branch:
    return "testl $0, $0\n\tjnz 9f";
  default:
    return std::string(I.Name);
  }
}

static Value *probe(IRBuilderBase &B) {
  constexpr unsigned FeatureLeaf = 7, Rtm = 1 << 11, RtmAlwaysAborts = 1 << 11;
  Type *Int = B.getInt32Ty();
  auto Cpuid = [&](unsigned Leaf) {
    return emitAssembly(B, StructType::get(Int, Int, Int, Int), "cpuid",
                        "={ax},={bx},={cx},={dx},0,2,",
                        {B.getInt32(Leaf), B.getInt32(0)});
  };
  Value *HasLeaf = B.CreateICmpUGE(B.CreateExtractValue(Cpuid(0), 0),
                                   B.getInt32(FeatureLeaf));
  Value *Features = Cpuid(FeatureLeaf);
  return B.CreateAnd(
      {HasLeaf,
       B.CreateIsNotNull(B.CreateAnd(B.CreateExtractValue(Features, 1), Rtm)),
       B.CreateIsNull(
           B.CreateAnd(B.CreateExtractValue(Features, 3), RtmAlwaysAborts))});
}

const tmlower::Target tmlower::X86Target = {
    .Name = "x86",
    .Feature = "+rtm",
    .Attempts = 3,
    .Status = {.Explicit = 1,
               .Capacity = 1 << 3,
               .Retry = 1 << 1,
               .NoRetry = 0},
    .Pause = "pause",
    .Clobbers = "~{flags},",
    .AddressConstraint = "r",
    .Spell = spell,
    .Probe = probe,
    .Begin =
        [](IRBuilderBase &B, Value *&Raw) {
          Raw = B.CreateIntrinsic(B.getInt32Ty(), Intrinsic::x86_xbegin, {});
          return B.CreateICmpEQ(Raw, B.getInt32(~0u));
        },
    .FailureStatus = [](IRBuilderBase &, Value *Raw) { return Raw; },
    .Commit =
        [](IRBuilderBase &B) {
          B.CreateIntrinsic(B.getVoidTy(), Intrinsic::x86_xend, {});
        },
    .Abort =
        [](IRBuilderBase &B) {
          B.CreateIntrinsic(Intrinsic::x86_xabort, {}, {B.getInt8(0xFF)});
        }};
