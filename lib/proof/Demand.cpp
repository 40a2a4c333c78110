#include "proof/Demand.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::proof;

/// Each after its parts, but for recursion.
static void listParts(const Patterns &P, PatternId Id, std::vector<bool> &Seen,
                      std::vector<PatternId> &Into) {
  if (Seen[Id])
    return;
  Seen[Id] = true;
  for (PatternId Part : P[Id].Parts)
    listParts(P, Part, Seen, Into);
  Into.push_back(Id);
}

static Relation composed(const Relation &First, const Relation &Second) {
  Relation Result;
  Result.assignComposition(First, Second);
  return Result;
}

/// The sites that the walks of each pattern join.
static std::vector<Relation> supplyOf(const Patterns &P,
                                      const std::vector<PatternId> &Used,
                                      std::vector<Relation> Supply) {
  for (std::vector<Relation> Before; Before != Supply;) {
    Before = Supply;
    for (PatternId Id : Used) {
      const auto &[What, Parts, Choices, IsDeclared] = P[Id];
      for (const Letter &Each : Choices)
        Supply[Id].add(Each.From, Each.To);
      if (What == Pattern::Then)
        Supply[Id] = composed(Supply[Parts[0]], Supply[Parts[1]]);
      else if (What == Pattern::Both)
        (Supply[Id] = Supply[Parts[0]]) &= Supply[Parts[1]];
      else
        for (PatternId Part : Parts)
          Supply[Id] |= Supply[Part];
    }
  }
  return Supply;
}

std::vector<Relation> proof::demandOf(const Patterns &P, PatternId Root,
                                      unsigned NumSites) {
  std::vector<bool> Seen(P.size());
  std::vector<PatternId> Used;
  listParts(P, Root, Seen, Used);
  std::vector<Relation> Demand(P.size());
  for (PatternId Id : Used)
    Demand[Id].reset(NumSites);
  std::vector<Relation> Supply = supplyOf(P, Used, Demand);

  for (SiteId Each = 0; Each < NumSites; ++Each)
    Demand[Root].add(Each, Each);
  for (std::vector<Relation> Before; Before != Demand;) {
    Before = Demand;
    for (PatternId Id : llvm::reverse(Used)) {
      const Relation &Own = Demand[Id] &= Supply[Id];
      const std::vector<PatternId> &Parts = P[Id].Parts;
      if (P[Id].What == Pattern::Then) {
        Demand[Parts[0]] |= composed(Own, Supply[Parts[1]].inverse()) &=
            Supply[Parts[0]];
        Demand[Parts[1]] |= composed(Supply[Parts[0]].inverse(), Own) &=
            Supply[Parts[1]];
      } else {
        for (PatternId Part : Parts)
          Demand[Part] |= Relation(Own) &= Supply[Part];
      }
    }
  }
  return Demand;
}
