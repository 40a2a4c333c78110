// A block that is left by longjmp, pthread_exit or a cancellation commits, and
// lets other threads run theirs.
// RUN: each-level %t %{cc} %s
// RUN: each-level %t %{cc} %s -fexceptions
// RUN: for more in -g "-g -fexceptions"; do %{cc} $more -pthread -I %S/Inputs/suite %s -o %t && every-method %t || exit 1; done
// RUN: each-level %t %{cc} %s -fsanitize=address
// RUN: each-level %t %{cxx} -x c++ %s
// RUN: each-level %t %{cxx} -x c++ %s -fsanitize=address
#include <pthread.h>
#include <setjmp.h>
#include <unistd.h>

static int Count;
static jmp_buf Back;
static pthread_key_t Key;

__attribute__((transaction_pure)) static void jumpBack(void) { longjmp(Back, 1); }

static void jumpFromNestedBlocks(void) {
  atomic {
    ++Count;
    atomic_cancel {
      ++Count;
      jumpBack();
    }
  }
}

static void bump(void *Unused) {
  (void)Unused;
  atomic_cancel { ++Count; }
}

static void *leave(void *Exits) {
  pthread_setspecific(Key, Exits);
  synchronized {
    ++Count;
    if (Exits)
      pthread_exit(0);
    pause();
  }
  return 0;
}

int main(void) {
  if (!setjmp(Back))
    jumpFromNestedBlocks();
  // The destructor runs a block as the first thread ends.
  pthread_key_create(&Key, bump);
  pthread_t Thread;
  pthread_create(&Thread, 0, leave, &Key);
  pthread_join(Thread, 0);
  pthread_create(&Thread, 0, leave, 0);
  pthread_cancel(Thread);
  pthread_join(Thread, 0);
  atomic { return Count != 5; }
}
