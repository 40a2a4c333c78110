// Power HTM.
#include "passes/target/Target.h"

#include "llvm/IR/IntrinsicsPowerPC.h"

using namespace tmlower;
using namespace llvm;

static std::string spell(const tmlower::Instruction &I, int Stored,
                         bool AfterStoreExclusive) {
  std::string Set = "li $1, " + std::to_string(Stored) + "\n\t";
  switch (I.What) {
  case tmlower::Instruction::Load:
    return "lwz $0, 0($2)";
  case tmlower::Instruction::LoadExclusive:
    return "lwarx $0, 0, $2";
  case tmlower::Instruction::Store:
    return Set + "stw $1, 0($2)";
  case tmlower::Instruction::StoreExclusive:
    return Set + "stwcx. $1, 0, $2";
  case tmlower::Instruction::Branch:
    return AfterStoreExclusive ? "li $0, 1\n\tbne- 0, 9f\n\tli $0, 0"
                               : "cmpwi $0, 0\n\tbne- 0, 9f";
  default:
    return std::string(I.Name);
  }
}

const tmlower::Target tmlower::PowerTarget = {
    .Name = "Power",
    .Feature = "+htm",
    .Attempts = 10,
    // In the upper half of TEXASR.
    .Status = {.Explicit = 1,
               .Capacity = 1 << 21,
               .Retry = 0,
               .NoRetry = 1 << 24},
    .Pause = "or 27, 27, 27",
    .Clobbers = "~{cr0},",
    .AddressConstraint = "b",
    .Spell = spell,
    .Probe =
        [](IRBuilderBase &B) {
          // Without NOSC a system call would take effect inside a transaction.
          constexpr uint64_t Hwcap2 = 26, Htm = 0x40000000,
                             HtmNoSystemCalls = 0x01000000;
          return hasAuxiliaryBits(B, Hwcap2, Htm | HtmNoSystemCalls);
        },
    .Begin =
        [](IRBuilderBase &B, Value *&Raw) {
          Raw = B.CreateIntrinsic(Intrinsic::ppc_tbegin, {}, {B.getInt32(0)});
          return B.CreateIsNotNull(Raw);
        },
    .FailureStatus = [](IRBuilderBase &B, Value *) -> Value * {
      return B.CreateIntrinsic(B.getInt64Ty(), Intrinsic::ppc_get_texasru, {});
    },
    .Commit =
        [](IRBuilderBase &B) {
          B.CreateIntrinsic(Intrinsic::ppc_tend, {}, {B.getInt32(0)});
        },
    // An even code leaves the "persistent" bit clear.
    .Abort =
        [](IRBuilderBase &B) {
          B.CreateIntrinsic(Intrinsic::ppc_tabort, {}, {B.getInt32(0xFE)});
        }};
