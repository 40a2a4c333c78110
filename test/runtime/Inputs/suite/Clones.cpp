// A clone, or a block's body, does what the code that it came from does.
#include "Suite.h"

#include <alloca.h>
#include <stdlib.h>
#include <string.h>

static char Name[32] = "a shared name";
static long Total;

static void copyAndThrow() {
  atomic_commit { throw *strcpy((char *)alloca(32), Name); }
}

TEST(AllocaOutlivesItsBlock) {
  char *Copies[3];
  for (char *&Copy : Copies)
    atomic {
      Copy = (char *)alloca(strlen(Name) + 1);
      strcpy(Copy, Name);
      UNDONE(Copy = (char *)alloca(8));
    }
  void *Aligned;
  synchronized { Aligned = __builtin_alloca_with_align(8, 8 * 256); }
  CHECK((unsigned long)Aligned % 256 == 0 && Copies[0] != Copies[1]);
  for (char *Copy : Copies)
    CHECK(strcmp(Copy, Name) == 0);
  try {
    copyAndThrow();
  } catch (char First) {
    CHECK(First == 'a');
  }
}

__attribute__((noinline)) static void countDown(long Steps, bool Twice) {
  void *Again = Twice ? &&Double : &&Single;
  goto *Again;
Double:
  ++Total;
Single:
  ++Total;
  if (--Steps)
    goto *Again;
}

static void addUnless(bool Skips) {
  void *Next = Skips ? &&Done : &&Add;
  goto *Next;
Add:
  ++Total;
Done:;
}

TEST(LabelsInLocalVariables) {
  Total = 0;
  UNDONE(addUnless(Total); CHECK(Total == 1));
  UNDONE(countDown(3, true); CHECK(Total == 6));
  atomic_cancel { countDown(4, false); }
  CHECK(Total == 4);
}

#ifndef __powerpc__
static void odd(long Left);
__attribute__((noinline)) static void even(long Left) {
  if (Left == 0)
    return;
  ++Total;
  [[clang::musttail]] return odd(Left - 1);
}
static void (*Even)(long) = even;
__attribute__((noinline)) static void odd(long Left) {
  [[clang::musttail]] return Even(Left - 1);
}

TEST(TailCallsTakeNoStack) {
  Total = 0;
  atomic_cancel { even(Rounds * 200); }
  CHECK(Total == Rounds * 100);
}
#endif

__attribute__((weak)) void addByDefault() { ++Total; }

struct AddsWhenDestroyed {
  __attribute__((weak)) ~AddsWhenDestroyed();
};
AddsWhenDestroyed::~AddsWhenDestroyed() { ++Total; }

TEST(WeakFunctionThatIsNotOverridden) {
  Total = 0;
  UNDONE(addByDefault(); AddsWhenDestroyed(); CHECK(Total == 2));
  CHECK(Total == 0);
}
