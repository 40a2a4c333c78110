// The way into a block and the way out of it.
#pragma once

#include "runtime/core/Attempt.h"

namespace tmlower::runtime {

void prepareThread(Thread &T, Process &P);
/// For a block of the runtime's own, which is never undone, once no other runs.
void beginWithLockHeld(Thread &T, Frame &F);
/// Restores what \p F has written. Its actions are still to be undone.
void undoMemory(Thread &T, const Frame &F);
/// Lets other transactions run again.
void endAttempt(Thread &T);

extern "C" abi::Step __tmlower_leave(Frame *F, int ByException);

} // namespace tmlower::runtime
