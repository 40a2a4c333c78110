// The way into a block, in Entering.cpp, and the way out, in Leaving.cpp.
#pragma once

#include "runtime/core/Attempt.h"

namespace tmlower::runtime {

/// After this many conflicts a block takes the lock, and so must finish.
constexpr Word MaxAttempts = 8;
/// In place of a count of attempts, for a block that has to record its reads.
constexpr Word AfterRetry = ~Word(0);

void prepareThread(Thread &T, Process &P);
/// Begins an attempt of an outermost block, whatever the method.
abi::Step beginWithExtras(Thread &T, Frame &F);
/// For a block of the runtime's own, which is never undone, once no other runs.
void beginWithLockHeld(Thread &T, Frame &F);

/// Restores what \p F has written. Its actions are still to be undone.
void undoMemory(Thread &T, const Frame &F);
/// Lets other transactions run again. \p Runs is the attempt's method.
void endAttempt(Thread &T, Method Runs);

extern "C" abi::Step __tmlower_leave(Frame *F, int ByException);

} // namespace tmlower::runtime
