// System calls by way of the C library. They serve on the targets whose own way
// of calling the kernel the pass does not know, and under ThreadSanitizer,
// which must see them.
#include "runtime/system/Kernel.h"

using namespace tmlower;
using namespace tmlower::runtime;

// The functions that take an offset of 64 bits.
#if __SIZEOF_POINTER__ == 8
#define WIDE(Name) asm(Name)
#else
#define WIDE(Name) asm(Name "64")
#endif

extern "C" {
long syscall(long, ...);
int sched_yield();
int nanosleep(Word, Word);
long mapPages(Word, Word, int, int, int, int64_t) WIDE("mmap");
int munmap(Word, Word);
int madvise(Word, Word, int);
int open(Word, int, ...);
int creat(Word, unsigned);
int close(int);
long read(int, Word, Word);
long write(int, Word, Word);
int64_t seek(int, int64_t, int) WIDE("lseek");
int cut(int, int64_t) WIDE("ftruncate");
int fcntl(int, int, ...);
int pipe2(Word, int);
int usleep(unsigned);
int pthread_setcancelstate(int, int *);
}

static long call(SystemCall Which, Word A, Word B, Word C, Word D, Word E,
                 Word F) {
  constexpr Word Wakes = 138;
  switch (Which) {
  case SystemCall::Futex:
    if (long Number = __tmlower_futex_call())
      return syscall(Number, A, B, C, D, E, F);
    return B == Wakes ? 0 : usleep(100);
  case SystemCall::Yield:
    return sched_yield();
  case SystemCall::Nanosleep:
    return nanosleep(A, B);
  case SystemCall::Mmap:
    return mapPages(A, B, int(C), int(D), int(E), 0);
  case SystemCall::Munmap:
    return munmap(A, B);
  case SystemCall::Madvise:
    return madvise(A, B, int(C));
  case SystemCall::Openat:
    // The flags differ between targets, and only a new file has a mode.
    return D ? creat(B, D) : open(B, 0);
  case SystemCall::Close:
    return close(int(A));
  case SystemCall::Read:
    return read(int(A), B, C);
  case SystemCall::Write:
    return write(int(A), B, C);
  case SystemCall::Lseek:
    return long(seek(int(A), 0, int(C)));
  case SystemCall::Ftruncate:
    return cut(int(A), 0);
  case SystemCall::Fcntl:
    return fcntl(int(A), int(B), C);
  default:
    return pipe2(A, int(B));
  }
}

extern "C" long __tmlower_call_through_library(SystemCall Which, Word A, Word B,
                                               Word C, Word D, Word E, Word F) {
  constexpr int CancelDisable = 1;
  int &Errno = *__errno_location(), Before = Errno, CancelState;
  pthread_setcancelstate(CancelDisable, &CancelState);
  long Result = call(Which, A, B, C, D, E, F);
  Result = Result == -1 ? -Errno : Result;
  pthread_setcancelstate(CancelState, nullptr);
  Errno = Before;
  return Result;
}
