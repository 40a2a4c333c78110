// Every kind of access and call is instrumented: each is made, seen and undone.
#include "Suite.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

using Vector = int __attribute__((vector_size(16)));

struct __attribute__((packed)) Mixed {
  char Byte;
  short Half;
  long Word;
  unsigned Low : 3, High : 19;
  long double Wide;
  __int128 Huge;
  Vector Lanes;
  char Text[301];
};
static Mixed Data;

static void change(Mixed &M) {
  M.Byte += 1, M.Half += 2, M.Word += 3, M.Low += 4, M.High += 5, M.Wide += 6;
  M.Huge += __int128(7) << 70;
  M.Lanes += Vector{1, 2, 3, 4};
  memset(M.Text + 1, 'a', 290);
  M.Text[2] = 'b';
  memmove(M.Text + 3, M.Text, 280);
  memmove(M.Text, M.Text + 1, 299);
}

__attribute__((noinline)) static long byValue(Mixed Copy) {
  return ++Copy.Word + Copy.Text[4];
}

TEST(EverySizeAndAlignment) {
  static Mixed Expected, Zero;
  change(Expected);
  UNDONE(change(Data);
         CHECK(memcmp(Data.Text, Expected.Text, 301) == 0 && Data.High == 5));
  CHECK(memcmp(&Data, &Zero, sizeof Data) == 0);
  atomic {
    change(Data);
    CHECK(byValue(Data) == 4 + 'b');
  }
  CHECK(memcmp(Data.Text, Expected.Text, 301) == 0 &&
        Data.Huge == Expected.Huge && Data.Wide == 6 && Data.Lanes[3] == 4 &&
        Data.Low == 4 && Data.Half == 2 && Data.Word == 3);
}

static long Total;
static void add(int Count, ...) {
  va_list Arguments;
  va_start(Arguments, Count);
  while (Count--)
    Total += va_arg(Arguments, int);
  va_end(Arguments);
}
static void twice(long &To, long Amount) { To += 2 * Amount; }
void (*Adders[])(long &, long) = {addElsewhere, twice,
                                  [](long &To, long) { ++To; }};

TEST(EveryKindOfCall) {
  Shape *Star = makeStar();
  auto Calls = [&] {
    addElsewhere(Total, 1);
    for (auto *Each : Adders)
      Each(Total, 10);
    add(2, 100, 200);
    Star->grow();
    Shape *Made = new Shape(3);
    Made->grow();
    Total += Made->Sides * 1000;
    delete Made;
  };
  UNDONE(Calls());
  CHECK(Total == 0 && Star->Sides == 10);
  atomic { Calls(); }
  CHECK(Total == 4332 && Star->Sides == 12);
  delete Star;
}

static char *Text;

TEST(MallocFamily) {
  Text = strdup("kept");
  UNDONE(Text = (char *)realloc(Text, 5000); strcat(Text, "!"); free(Text);
         Text = (char *)calloc(9, 9));
  CHECK(strcmp(Text, "kept") == 0);
  atomic {
    Text = (char *)realloc(Text, 5000);
    strncat(Text, " on and on", 3);
    assert(strchr(Text, 'o') == Text + 5);
  }
  UNDONE(snprintf(Text, 9, "%d", 12345); CHECK(strlen(Text) == 5));
  CHECK(strcmp(Text, "kept on") == 0);
  atomic { free(Text); }
}

static int Initialisations;
static int once(int Value) {
  static int First = (++Initialisations, Value);
  return First;
}

TEST(StaticLocals) {
  UNDONE(CHECK(once(1) == 1 && once(2) == 1));
  CHECK(Initialisations == 0);
  atomic { CHECK(once(3) == 3); }
  CHECK(once(4) == 3 && Initialisations == 1);
}

TEST(AMillionWrites) {
  static long Count = Rounds < 1000 ? 10000 : 1000000;
  static int *Cells = new int[Count]();
  auto Fill = [] {
    for (long I = 0; I < Count; ++I)
      Cells[I] += I;
  };
  UNDONE(Fill());
  atomic { Fill(); }
  for (long I = 0; I < Count; ++I)
    CHECK(Cells[I] == I);
}
