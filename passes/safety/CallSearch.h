// Finds the chains of calls that lead to something, in the AST or in IR.
#pragma once

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

#include <functional>
#include <map>
#include <vector>

namespace tmlower {

/// A Step is one thing that a function does. It has a pointer Into, to the
/// function that decides it or null, and a bool IsGoal.
template <typename Step> class CallSearch {
public:
  using Function = decltype(Step::Into);
  using Path = std::vector<const Step *>;

  explicit CallSearch(std::function<std::vector<Step>(Function)> StepsOf)
      : StepsOf(std::move(StepsOf)) {}

  /// Visits all that \p Start reaches, and says whether a goal is among it.
  bool leadsToGoal(const Step &Start) {
    if (Start.Into)
      visit(Start.Into);
    return distanceOf(Start) != Never;
  }

  /// The shortest path through each step that leads to a goal.
  std::vector<Path> pathsFrom(const Step &Start) {
    std::vector<Path> Found;
    if (leadsToGoal(Start))
      Found.push_back({&Start});
    llvm::DenseSet<Function> Entered;
    for (size_t Next = 0; Next < Found.size(); ++Next)
      if (Function F = Found[Next].back()->Into; F && Entered.insert(F).second)
        for (const Step &Each : Nodes.at(F).Steps)
          if (distanceOf(Each) != Never) {
            Found.push_back(Found[Next]);
            Found.back().push_back(&Each);
          }
    for (Path &Each : Found)
      while (!Each.back()->IsGoal)
        Each.push_back(Nodes.at(Each.back()->Into).Nearest);
    return Found;
  }

private:
  static constexpr unsigned Never = ~0u;
  struct Node {
    std::vector<Step> Steps;
    std::vector<Function> Callers;
    unsigned Distance = Never;
    const Step *Nearest = nullptr;
  };

  unsigned distanceOf(const Step &Taken) const {
    return Taken.IsGoal ? 0
           : Taken.Into ? Nodes.at(Taken.Into).Distance
                        : Never;
  }

  void visit(Function Root) {
    if (!Nodes.try_emplace(Root).second)
      return;
    std::vector<Function> Work{Root};
    for (size_t Next = 0; Next < Work.size(); ++Next) {
      Function F = Work[Next];
      for (const Step &Each : Nodes[F].Steps = StepsOf(F))
        if (Each.Into) {
          if (Nodes.try_emplace(Each.Into).second)
            Work.push_back(Each.Into);
          Nodes[Each.Into].Callers.push_back(F);
        }
    }
    for (size_t Next = 0; Next < Work.size(); ++Next) {
      Node &Own = Nodes[Work[Next]];
      unsigned Before = Own.Distance;
      for (const Step &Each : Own.Steps)
        if (unsigned Rest = distanceOf(Each);
            Rest != Never && Rest + 1 < Own.Distance) {
          Own.Distance = Rest + 1;
          Own.Nearest = &Each;
        }
      if (Own.Distance != Before)
        llvm::append_range(Work, Own.Callers);
    }
  }

  std::function<std::vector<Step>(Function)> StepsOf;
  std::map<Function, Node> Nodes;
};

} // namespace tmlower
