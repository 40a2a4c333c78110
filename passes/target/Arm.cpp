// Arm TME.
#include "passes/target/Target.h"

#include "compat/Llvm.h"

#include <algorithm>

using namespace tmlower;
using namespace llvm;

static std::string spell(const tmlower::Instruction &I, int Stored, bool) {
  std::string Name(I.Name),
      Set = "mov ${1:w}, #" + std::to_string(Stored) + "\n\t";
  switch (I.What) {
  case tmlower::Instruction::Load:
  case tmlower::Instruction::LoadExclusive:
    return (I.Tags.has(Tag::AcquirePC) ? ".arch_extension rcpc\n\t" : "") +
           Name + " ${0:w}, [$2]";
  case tmlower::Instruction::Store:
    return Set + Name + " ${1:w}, [$2]";
  case tmlower::Instruction::StoreExclusive:
    return Set + Name + " ${0:w}, ${1:w}, [$2]";
  case tmlower::Instruction::Swap:
    return ".arch_extension lse\n\t" + Set + Name.substr(0, Name.find('.')) +
           " ${1:w}, " + (I.Tags.has(Tag::NoReturn) ? "wzr" : "${0:w}") +
           ", [$2]";
  case tmlower::Instruction::Branch:
    return "cbnz ${0:w}, 9f";
  default:
    std::ranges::replace(Name, '.', ' ');
    return Name;
  }
}

const tmlower::Target tmlower::ArmTarget = {
    .Name = "ARMv8",
    .Feature = compat::tme::Feature,
    .Attempts = 3,
    .Status = {.Explicit = 1 << 16,
               .Capacity = 1 << 20,
               .Retry = 1 << 15,
               .NoRetry = 0},
    .Pause = "yield",
    .Clobbers = "",
    .AddressConstraint = "r",
    .Spell = spell,
    // Linux hides TME from user space, and tstart must not be tried blindly.
    .Probe = [](IRBuilderBase &B) -> Value * { return B.getFalse(); },
    .Begin =
        [](IRBuilderBase &B, Value *&Raw) {
          Raw = compat::tme::start(B);
          return B.CreateIsNull(Raw);
        },
    .FailureStatus = [](IRBuilderBase &, Value *Raw) { return Raw; },
    .Commit = compat::tme::commit,
    .Abort = [](IRBuilderBase &B) { compat::tme::cancel(B, 0xFF); }};
