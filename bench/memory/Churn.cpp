// churn cells|strings ROUNDS
//
// One block that can be cancelled touches a little data many times. With
// -DPLAIN there is no block. Prints the peak memory in KiB, after checking the
// result.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <string>

#ifdef PLAIN
#define BLOCK
#else
#define BLOCK atomic_cancel
#endif

long Cells[64], Sum;
std::string Names[8];

[[gnu::noinline]] static void touchCells(long Round) {
  Sum += ++Cells[Round % 64] > 0;
}

[[gnu::noinline]] static void replaceString(long Round) {
  std::string New(100 + Round % 100, 'a');
  Names[Round % 8].swap(New);
  ++Sum;
}

int main(int, char **Argv) {
  bool OnCells = std::strcmp(Argv[1], "cells") == 0;
  long Rounds = std::atol(Argv[2]);
  BLOCK {
    for (long Round = 0; Round < Rounds; ++Round)
      OnCells ? touchCells(Round) : replaceString(Round);
  }
  std::ifstream Status("/proc/self/status");
  for (std::string Word; Status >> Word;)
    if (Word == "VmHWM:" && Status >> Word)
      std::puts(Word.c_str());
  return Sum != Rounds;
}
