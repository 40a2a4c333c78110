#include "encoding/BlockLayout.h"

using namespace tmlower;

BlockLayout::BlockLayout(Circuit &C, const ThreadLayout &Threads, bool Allowed,
                         bool MayFail) {
  for (unsigned I = 0; I < Threads.size(); ++I) {
    Inside.push_back(Allowed ? C.fresh() : False);
    Lit MayJoin = I == 0
                      ? False
                      : C.all({Threads.Continues[I], Inside[I - 1], Inside[I]});
    Joins.push_back(MayJoin == False ? False : C.fresh());
    C.requireAny({!Joins[I], MayJoin});
  }
  Fails = MayFail ? perBlockChoice(C) : std::vector(Inside.size(), False);
}

std::vector<Lit> BlockLayout::perBlockChoice(Circuit &C) const {
  std::vector<Lit> Choices;
  for (unsigned I = 0; I < Inside.size(); ++I) {
    Lit Own = Inside[I] == False ? False : C.fresh();
    C.requireAny({!Own, Inside[I]});
    if (I > 0)
      C.requireAny({!Joins[I], C.same(Own, Choices[I - 1])});
    Choices.push_back(Own);
  }
  return Choices;
}
