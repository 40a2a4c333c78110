// All that matters of a walk to the target: the pairs of states that it joins.
#pragma once

#include "proof/RunTable.h"

namespace tmlower::proof {

/// A run keeps to one axiom, so each axiom has a part of its own. Far fewer
/// parts differ than whole summaries do.
using Summary = llvm::SmallVector<RunsId, 6>;

class Summaries {
public:
  /// Only runs that keep to \p States count, so any choice of them is sound.
  Summaries(Automaton &Target, llvm::ArrayRef<Automaton::State> States) {
    while (!States.empty()) {
      auto Own = States.take_while(
          [&](Automaton::State Each) { return Each.Axiom == States[0].Axiom; });
      Parts.emplace_back(Target, Own);
      States = States.drop_front(Own.size());
    }
  }

  /// Call it once, with all the letters that will be used.
  std::vector<Summary> of(llvm::ArrayRef<Letter> Letters) {
    std::vector<Summary> Found(Letters.size());
    for (RunTable &Part : Parts)
      for (auto [Whole, Own] : llvm::zip(Found, Part.of(Letters)))
        Whole.push_back(Own);
    return Found;
  }
  Summary then(const Summary &A, const Summary &B) {
    return byPart([&](size_t At) { return Parts[At].then(A[At], B[At]); });
  }
  Summary both(const Summary &A, const Summary &B) {
    return byPart([&](size_t At) { return Parts[At].both(A[At], B[At]); });
  }
  bool isWithin(const Summary &A, const Summary &B) {
    for (size_t At = Parts.size(); At-- > 0;)
      if (!Parts[At].isWithin(A[At], B[At]))
        return false;
    return true;
  }
  /// As a closed walk, it has a whole run of some axiom.
  bool breaksAnAxiom(const Summary &Closed) const {
    for (size_t At = 0; At < Parts.size(); ++At)
      if (Parts[At].goesRound(Closed[At]))
        return true;
    return false;
  }

private:
  template <typename Function> Summary byPart(Function Compute) {
    Summary Result;
    for (size_t At = 0; At < Parts.size(); ++At)
      Result.push_back(Compute(At));
    return Result;
  }

  std::vector<RunTable> Parts;
};

} // namespace tmlower::proof
