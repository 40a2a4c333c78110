// Two threads update rows of their own, yet get in each other's way. The
// profile shows why, and -DMENDED is the cure.
#include <cstdio>
#include <thread>

struct alignas(256) Row {
  unsigned long Cells[7], Updates;
} Rows[2][64];
long AllUpdates;

static unsigned long digest(unsigned long Value) {
  for (int Round = 0; Round < 50; ++Round)
    Value = (Value ^ Value >> 7) * 0x9E3779B97F4A7C15;
  return Value;
}

static void work(int Own) {
  for (int Round = 0; Round < 1000000; ++Round)
    atomic {
      Row &Chosen = Rows[Own][Round % 64];
      unsigned long Mixed = Round;
      for (unsigned long &Cell : Chosen.Cells)
        Cell = Mixed = digest(Mixed + Cell);
#ifdef MENDED
      ++Chosen.Updates;
#else
      ++AllUpdates;
#endif
    }
}

int main() {
  std::thread Other(work, 1);
  work(0);
  Other.join();
  for (const auto &Own : Rows)
    for (const Row &Each : Own)
      AllUpdates += Each.Updates;
  std::printf("%ld updates\n", AllUpdates);
}
