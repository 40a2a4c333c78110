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
  if (!(Flags & abi::Synchronized))
    Flags |= (Does.DestroysShared ? abi::DestroysShared : 0) |
             (Does.CallsUnknown ? abi::AtomicReachesUnknown : 0);
  if (Policy.OnlyAtomicBlocksInHardware && Does.MayUseAtomics)
    Flags |= abi::NotInHardware;
  return Flags;
}

unsigned tmlower::flagsForCallers(const Cloner &Clones,
                                  ArrayRef<Function *> Reachable) {
  Effects Does = Clones.totalEffects(Reachable);
  return (Does.NeedsLog ? abi::CalleesNeedLog : 0) |
         (Does.DestroysShared ? abi::CalleesDestroyShared : 0);
}
