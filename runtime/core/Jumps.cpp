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

/// With musl a jump is noticed only where it lands, when the stack that it has
/// left may be overwritten. So the block's frame is kept here instead.
struct runtime::Watch {
  Watch *Outer;
  Word Record[abi::JumpRecordWords];
  Frame Block;
};

static Watch &pushWatch(Watches &Own) {
  Watch *New = Own.Spare ? Own.Spare : mapArray<Watch>(1);
  Own.Spare = New->Outer;
  New->Outer = Own.Innermost;
  return *(Own.Innermost = New);
}

static void popWatch(Watches &Own) {
  Watch *Old = Own.Innermost;
  _pthread_cleanup_pop(Old->Record, 0);
  Own.Innermost = Old->Outer;
  Old->Outer = Own.Spare;
  Own.Spare = Old;
}

extern "C" {
/// Gives the frame that the block is to use. glibc compares the address of
/// \p Record with the frames that a jump leaves.
Frame *__tmlower_watch_jumps(void *Record, Frame *F) {
  if (__tmlower_has_musl()) {
    Watch &Own = pushWatch(__tmlower_thread()->Jumps);
    Record = Own.Record;
    F = &Own.Block;
  }
  _pthread_cleanup_push(Record, leaveByJump, F);
  return F;
}

void __tmlower_stop_watching_jumps(void *Record) {
  if (__tmlower_has_musl())
    popWatch(__tmlower_thread()->Jumps);
  else
    _pthread_cleanup_pop(Record, 0);
}

Watch *__tmlower_before_setjmp() { return __tmlower_thread()->Jumps.Innermost; }

void __tmlower_after_setjmp(Watch *Before) {
  for (Watches &Own = __tmlower_thread()->Jumps;
       Own.Innermost && Own.Innermost != Before; popWatch(Own))
    leaveByJump(&Own.Innermost->Block);
}
}
