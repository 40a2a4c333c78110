// What instrumented code was found to do.
#pragma once

#include "llvm/ADT/SetVector.h"

#include <string>

namespace llvm {
class Function;
} // namespace llvm

namespace tmlower {

struct Effects {
  void add(const Effects &Other) {
    Reads += Other.Reads;
    Writes += Other.Writes;
    Changes |= Other.Changes;
    CallsUnknown |= Other.CallsUnknown;
    MayUseAtomics |= Other.MayUseAtomics;
    CallsPure |= Other.CallsPure;
    MayJump |= Other.MayJump;
    NeedsLog |= Other.NeedsLog;
    DestroysShared |= Other.DestroysShared;
    if (Unsafe.empty())
      Unsafe = Other.Unsafe;
    Callees.insert(Other.Callees.begin(), Other.Callees.end());
  }

  unsigned Reads = 0, Writes = 0;
  /// The code needs more than a reader's share of the lock.
  bool Changes = false;
  bool CallsUnknown = false, CallsPure = false, MayUseAtomics = false;
  /// The code may be left by longjmp, or by the end of its thread.
  bool MayJump = false;
  /// The plain version will not do even under the lock: the code may have to be
  /// undone, or it calls a wrapper.
  bool NeedsLog = false;
  /// The code may drop the last shared_ptr to an object.
  bool DestroysShared = false;
  /// Why the code goes irrevocable, or empty.
  std::string Unsafe;
  llvm::SmallSetVector<llvm::Function *, 4> Callees;
};

} // namespace tmlower
