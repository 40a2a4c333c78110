// Commits a block that is left by longjmp, pthread_exit or a cancellation, in
// code that has no cleanups of its own.
#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" {
void _pthread_cleanup_push(void *Record, void (*)(void *), void *);
void _pthread_cleanup_pop(void *Record, int Runs);
[[gnu::weak]] void __asan_handle_no_return();
}

static void leaveByJump(void *Given) {
  Frame &F = *static_cast<Frame *>(Given);
  Thread &T = *F.Owner;
  if (!T.Outermost || !T.isAlone())
    fatalIn(*F.Block, "a signal handler has jumped out of a block");
  // A clone does not tell AddressSanitizer of the frames that it gives up.
  if (__asan_handle_no_return)
    __asan_handle_no_return();
  T.Restarts.Countdown = 0;
  __tmlower_leave(&F, false);
}

// The C library compares the record's address with the frames that are left.
extern "C" {
void __tmlower_watch_jumps(void *Record, Frame *F) {
  _pthread_cleanup_push(Record, leaveByJump, F);
}
void __tmlower_stop_watching_jumps(void *Record) {
  _pthread_cleanup_pop(Record, 0);
}
}
