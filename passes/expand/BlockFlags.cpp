#include "passes/expand/BlockFlags.h"

#include "runtime/Abi.h"

using namespace tmlower;
using namespace llvm;

unsigned tmlower::flagsOfBlock(Function &Plain, const Effects &Does,
                               const Cloner &Clones,
                               const ExpansionPolicy &Policy) {
  unsigned Flags = Clones.Calls.blockOf(Plain)->Flags | abi::EveryBlock;
  // Either version may run beside other readers.
  if (!Does.Changes && !Clones.Writes.mayWrite(Plain))
    Flags |= abi::ReadOnly;
  if (Does.NeedsLog)
    Flags |= abi::ReachesRollback;
  if (Does.CallsUnknown)
    Flags |= abi::ReachesUnknown;
  if (Policy.OnlyAtomicBlocksInHardware && Does.MayUseAtomics)
    Flags |= abi::NotInHardware;
  return Flags;
}

unsigned tmlower::flagsForCallers(const Cloner &Clones,
                                  ArrayRef<Function *> Reachable) {
  return Clones.totalEffects(Reachable).NeedsLog ? abi::CalleesNeedLog : 0;
}
