#include "proof/Simulation.h"

using namespace tmlower;

/// From each state to those whose every move it can match, for ever.
static Relation simulationOf(const std::vector<Relation> &Moves) {
  unsigned Size = Moves[0].size();
  Relation Simulates(Size), Matches;
  for (unsigned Pair = 0; Pair < Size * Size; ++Pair)
    Simulates.add(Pair / Size, Pair % Size);
  for (Relation Before; Before != Simulates;) {
    Before = Simulates;
    for (const Relation &Label : Moves) {
      Matches.assignComposition(Label, Simulates);
      Label.forEachPair([&](unsigned Weak, unsigned Next) {
        for (unsigned Strong = 0; Strong < Size; ++Strong)
          if (!Matches.has(Strong, Next))
            Simulates.remove(Strong, Weak);
      });
    }
  }
  return Simulates;
}

void proof::addSimulatedMoves(std::vector<Relation> &Moves) {
  for (int Direction = 0; Direction < 2 && !Moves.empty(); ++Direction) {
    Relation Simulates = simulationOf(Moves), Wider;
    for (Relation &Label : Moves) {
      Wider.assignComposition(Label, Simulates);
      Label = Wider.inverse();
    }
  }
}
