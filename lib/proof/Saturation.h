// Decides whether the target rules out every closed walk of a pattern.
#pragma once

#include "proof/Summaries.h"

namespace tmlower::proof {

/// One closed walk of a pattern. It starts at point 0, and its last point is
/// that one again. Each edge leads to a later point, and one that says Same is
/// no step: it joins two walks that stood side by side.
struct Walk {
  struct Edge {
    unsigned From, To;
    Link Known;
  };

  std::vector<SiteId> Points;
  std::vector<Edge> Edges;
};

struct Goal {
  const Patterns &P;
  PatternId Closes;
  /// It has anchors, after which each event is split into cases by whether it
  /// is in the anchor's thread.
  bool IsAnchored;
  /// From demandOf.
  std::vector<Relation> Demand;
};

class SaturationWatcher {
public:
  virtual ~SaturationWatcher() = default;
  /// Called often, and may throw. Returns whether to go on.
  virtual bool keepGoing() = 0;
  virtual void onRejected(const Walk &Closed) = 0;
};

/// True only if each closed walk breaks an axiom, by a run through \p States.
bool rulesOut(const Goal &Wanted, Automaton &Target,
              llvm::ArrayRef<Automaton::State> States,
              SaturationWatcher &Watcher);

} // namespace tmlower::proof
