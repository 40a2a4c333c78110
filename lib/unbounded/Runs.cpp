#include "unbounded/Runs.h"

#include "llvm/ADT/DenseSet.h"

#include <deque>

using namespace tmlower;
using namespace tmlower::proof;
using State = Automaton::State;

namespace {
/// A run that began an axiom at the point Start, and must end it there.
struct Visit {
  unsigned Start, At;
  bool HasWrapped;
  State Now;
  const Visit *Before;
  /// It came here by an edge, and so needs Now.
  bool HasMoved;
};
} // namespace

static StateSet statesOf(const Visit *Last) {
  StateSet Found;
  for (; Last; Last = Last->Before)
    if (Last->HasMoved)
      Found.insert(Last->Now);
  return Found;
}

std::optional<StateSet> tmlower::findRun(Automaton &Target, const Walk &Closed,
                                         const StateSet &Preferred,
                                         llvm::function_ref<void()> Tick) {
  std::vector<std::vector<Walk::Edge>> Leaving(Closed.Points.size());
  for (const Walk::Edge &Each : Closed.Edges)
    Leaving[Each.From].push_back(Each);
  auto IsStep = [](const Walk::Edge &Each) {
    return !Each.Known.has(Fact::Same);
  };

  std::deque<Visit> Waiting, Done;
  for (unsigned At = 0; At < Leaving.size(); ++At)
    if (llvm::any_of(Leaving[At], IsStep))
      for (auto [Axiom, Whole] : llvm::enumerate(Target.forbidden()))
        Waiting.push_back(
            {At, At, false, {unsigned(Axiom), Whole}, nullptr, false});
  llvm::DenseSet<std::tuple<unsigned, unsigned, unsigned, TermId>> Seen;
  while (!Waiting.empty()) {
    Visit Next = Waiting.front();
    Waiting.pop_front();
    if ((Next.HasWrapped && Next.At > Next.Start) ||
        !Seen.insert({Next.Start, 2 * Next.At + Next.HasWrapped, Next.Now.Axiom,
                      Next.Now.Rest})
             .second)
      continue;
    Tick();
    const Visit &Here = Done.emplace_back(Next);
    const auto &[Start, At, HasWrapped, Now, Before, HasMoved] = Here;
    if (HasWrapped && At == Start &&
        Target.terms().mayEnd(Now.Rest, Closed.Points[At]))
      return statesOf(&Here);
    if (At + 1 == Leaving.size() && !HasWrapped)
      Waiting.push_front({Start, 0, true, Now, &Here, false});
    for (const Walk::Edge &Each : Leaving[At]) {
      auto Follow = [&](State After) {
        Visit New{Start, Each.To, HasWrapped, After, &Here, IsStep(Each)};
        if (After == Now || Preferred.contains(After))
          Waiting.push_front(New);
        else
          Waiting.push_back(New);
      };
      if (!IsStep(Each))
        Follow(Now);
      else
        for (TermId Rest : Target.after(
                 Now, {Closed.Points[At], Closed.Points[Each.To], Each.Known},
                 false))
          Follow({Now.Axiom, Rest});
    }
  }
  return std::nullopt;
}
