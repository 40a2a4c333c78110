// Begins and commits the attempts that run beside others in software.
#pragma once

#include "runtime/core/Attempt.h"

namespace tmlower::runtime {

struct Speculation {
  /// The time at which all that the attempt has read was valid.
  Word Snapshot;
  /// The latest block that took the lock while it ran under `rwlock`.
  Site *LastToUpgrade;
};

/// For `auto`, outside any transaction.
void switchMethod(Thread &T, Method New);
/// False if the block is to take the lock after all.
bool beginBesideOthers(Thread &T, Method Runs, Site &Block, bool MayWait);
/// False if that has abandoned the attempt instead.
bool commitBesideOthers(Thread &T, Method Runs, Site &Block);
/// Waits for each transaction that began before our snapshot. After that none
/// can touch what we have unlinked, or have seen another thread unlink.
void quiesce(Thread &T);

} // namespace tmlower::runtime
