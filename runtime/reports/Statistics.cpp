#include "runtime/core/State.h"
#include "runtime/system/Print.h"

using namespace tmlower::runtime;

template <Word Count>
static void printCounts(const Process &P, const char *Title,
                        Atomic<Word> (Statistics::*Counters)[Count],
                        const char *const (&Names)[Count]) {
  print(StandardError, "tmlower: %s:", Title);
  for (Word I = 0; I < Count; ++I) {
    unsigned long Total = 0;
    P.forEachThread(
        [&](Thread &T) { Total += (T.Stats.*Counters)[I].load(Relaxed); });
    if (Names[I])
      print(StandardError, " %s=%lu", Names[I], Total);
  }
  print(StandardError, "\n");
}

void tmlower::runtime::printStatistics(const Process &P) {
  printCounts(P, "commits", &Statistics::Commits, MethodNames);
  printCounts(P, "aborts", &Statistics::Aborts, CauseNames);
}
