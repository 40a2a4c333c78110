#include "runtime/core/State.h"

using namespace tmlower::runtime;

template <Word Count>
static void printCounts(const Process &P, const char *Title,
                        Atomic<Word> (Statistics::*Counters)[Count],
                        const char *const (&Names)[Count]) {
  dprintf(2, "tmlower: %s:", Title);
  for (Word I = 0; I < Count; ++I) {
    unsigned long Total = 0;
    P.forEachThread(
        [&](Thread &T) { Total += (T.Stats.*Counters)[I].load(Relaxed); });
    if (Names[I])
      dprintf(2, " %s=%lu", Names[I], Total);
  }
  dprintf(2, "\n");
}

void tmlower::runtime::printStatistics(const Process &P) {
  Undisturbed Scope;
  printCounts(P, "commits", &Statistics::Commits, MethodNames);
  printCounts(P, "aborts", &Statistics::Aborts, CauseNames);
}
