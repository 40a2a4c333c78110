// What library functions and builtins write is seen, and is undone.
#include "Suite.h"

#include <errno.h>
#include <math.h>
#include <new>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <string>

static double Input = -1, Output;
static char Digits[8] = "12";
static int Total;

TEST(ErrnoIsSeenAndRestored) {
  atomic {
    errno = 0;
    Output = log(Input);
    Total = errno;
  }
  CHECK(Total == EDOM);
  errno = EBUSY;
  UNDONE(Output = log(Input); CHECK(errno == EDOM));
  CHECK(errno == EBUSY);
  static char Huge[] = "99999999999999999999";
  UNDONE(Output = atol(Huge));
  CHECK(errno == EBUSY);
}

static int compare(const void *A, const void *B) {
  return *static_cast<const char *>(A) - *static_cast<const char *>(B);
}
int (*Parse)(const char *) = atoi;
double (*Root)(double) = sqrt;

TEST(FunctionsWithInlineBodiesOrNoBuiltins) {
  Output = 0;
  UNDONE(Digits[2] = '3'; CHECK(atoi(Digits) == 123 && atof(Digits) == 123 &&
                                Parse(Digits) == 123);
         CHECK(bsearch("3", Digits, 3, 1, compare) == Digits + 2);
         Output = erf(Input) + tgamma(-Input) + remainder(Input, 3) +
                  nextafter(Input, 0) + fdim(Input, 1) + scalbn(Input, Total) +
                  pow(10, Input) + Root(Input));
  CHECK(Output == 0 && Digits[2] == 0);
}

static char *End;

/// The library's own templates call these through pointers.
TEST(ParsingNumbers) {
  UNDONE(
      CHECK(strtol(Digits, &End, 10) == 12 && End == Digits + 2);
      CHECK(std::stoi(Digits) == 12 && std::stod(std::to_string(Input)) == -1));
  CHECK(End == nullptr);
}

static va_list Saved;
__attribute__((noinline)) static void addTwice(int Count, ...) {
  for (int Round = 0; Round < 2; ++Round) {
    va_start(Saved, Count);
    va_list Copy;
    va_copy(Copy, Saved);
    Total += va_arg(Saved, int) + 10 * va_arg(Copy, int);
    va_end(Copy);
    va_end(Saved);
  }
}

TEST(ListInSharedMemory) {
  Total = 0;
  atomic { addTwice(1, 4, 100); }
  CHECK(Total == 88);
}

static char Line[16];
static void formatTwice(const char *Format, ...) {
  va_list Arguments;
  va_start(Arguments, Format);
  UNDONE(vsnprintf(Line, sizeof Line, Format, Arguments));
  CHECK(Line[0] == 0);
  atomic_cancel { vsnprintf(Line, sizeof Line, Format, Arguments); }
  va_end(Arguments);
}

size_t Unlimited = 1 << 30;

TEST(FormattingUndoesItsListAndOnlyWhatItWrote) {
  formatTwice("%d %s", 7, "up");
  CHECK(strcmp(Line, "7 up") == 0);
  UNDONE(snprintf(Line, Unlimited, "%d", 123456);
         strxfrm(Line + 8, Digits, Unlimited));
  CHECK(strcmp(Line, "7 up") == 0 && Line[8] == 0);
}

namespace {
struct Large {
  long Words[8];
};
struct Holder {
  Large Held;
  Holder(long Value);
};
} // namespace
__attribute__((transaction_pure, noinline)) static Large
filledWith(long Value) {
  return {{Value, Value}};
}
Holder::Holder(long Value) : Held(filledWith(Value)) {}
__attribute__((transaction_pure)) static int peekAtTotal() { return Total; }

TEST(PureFunctionsSeeTheBlockAndTheirResultsAreUndone) {
  static Holder Shared(1);
  UNDONE(new (&Shared) Holder(2); CHECK(Shared.Held.Words[1] == 2));
  CHECK(Shared.Held.Words[1] == 1);
  atomic {
    Total = 5;
    CHECK(peekAtTotal() == 5);
  }
}

int *Fresh[2];
int Length = 4;

TEST(FreshMemoryWrittenWithAndWithoutBarriers) {
  atomic {
    int *First = new int[4], *Second = new int[4], *Third = new int[4];
    for (int *At = First, Left = Length; Left > 0; --Left)
      *At++ = 1;
    First[0] = 7;
    memcpy(Second, &Length, sizeof Length);
    Second[0] += 1;
    delete[] Third;
    Fresh[0] = First, Fresh[1] = Second;
  }
  CHECK(Fresh[0][0] == 7 && Fresh[1][0] == 5);
  delete[] Fresh[0];
  delete[] Fresh[1];
}
