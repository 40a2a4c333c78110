#include "cat/Monotonicity.h"

#include <algorithm>
#include <optional>
#include <utility>

using namespace tmlower;
using namespace tmlower::cat;

namespace {
/// What a change may do to a node's value.
enum Trend : unsigned { Grows = 1, Shrinks = 2, Anything = 3 };

unsigned reversed(unsigned T) { return (T & Grows) << 1 | (T & Shrinks) >> 1; }

/// \p Own gives a node's trend where it knows better than the operands do.
template <typename Function>
std::vector<unsigned> trends(const Model &M, Function Own) {
  std::vector<unsigned> Of(M.Nodes.size());
  for (bool Changed = true; std::exchange(Changed, false);)
    for (NodeId Id = 0; Id < M.Nodes.size(); ++Id) {
      const Node &N = M.Nodes[Id];
      unsigned Inherited = 0;
      if (N.What == Op::Variable)
        Inherited = Of[M.Recursions[N.A].Bodies[N.B]];
      else if (N.What == Op::Order)
        Inherited = Of[N.A] | Of[N.B] ? Anything : 0;
      else if (N.hasOperands())
        Inherited =
            Of[N.A] | (N.What == Op::Difference ? reversed(Of[N.B]) : Of[N.B]);
      unsigned Now = Own(Id, Inherited);
      Changed |= std::exchange(Of[Id], Now) != Now;
    }
  return Of;
}

/// No check of this role can go from passing to failing.
bool keepsPassing(const Model &M, const std::vector<unsigned> &Of,
                  Check::Role Role) {
  return std::ranges::none_of(M.Orders, [&](NodeId Id) { return Of[Id]; }) &&
         std::ranges::none_of(M.Checks, [&](const Check &Each) {
           return Each.Is == Role &&
                  Of[Each.Subject] & (Each.Negated ? Shrinks : Grows);
         });
}

bool keepsFailing(const Model &M, std::vector<unsigned> Of, Check::Role Role) {
  std::ranges::transform(Of, Of.begin(), reversed);
  return keepsPassing(M, Of, Role);
}

/// For each set that is made of tags alone, whether such an event is in it.
std::vector<std::optional<bool>> memberships(const Model &M, TagSet Tags) {
  std::vector<std::optional<bool>> In(M.Nodes.size());
  for (NodeId Id = 0; Id < M.Nodes.size(); ++Id) {
    const Node &N = M.Nodes[Id];
    if (N.What == Op::Empty || N.What == Op::Events)
      In[Id] = N.What == Op::Events;
    if (N.What == Op::Tagged && Tag(N.A) != Tag::Committed &&
        Tag(N.A) != Tag::Failed)
      In[Id] = Tags.has(Tag(N.A));
    if (!N.hasOperands() || !In[N.A] || !In[N.B])
      continue;
    if (N.What == Op::Union)
      In[Id] = *In[N.A] || *In[N.B];
    if (N.What == Op::Intersection || N.What == Op::Difference)
      In[Id] = *In[N.A] && *In[N.B] == (N.What == Op::Intersection);
  }
  return In;
}

std::vector<unsigned> trendsOfAdding(const Model &M,
                                     std::initializer_list<Base> Edges) {
  return trends(M, [&](NodeId Id, unsigned Inherited) {
    const Node &N = M.Nodes[Id];
    return N.What == Op::Given && std::ranges::count(Edges, Base(N.A))
               ? unsigned(Grows)
               : Inherited;
  });
}
} // namespace

bool cat::retaggingStrengthens(const Model &M, TagSet From, TagSet To) {
  auto Before = memberships(M, From), After = memberships(M, To);
  auto Of = trends(M, [&](NodeId Id, unsigned Inherited) -> unsigned {
    if (!Before[Id])
      return Inherited;
    return Before[Id] == After[Id] ? 0u : *After[Id] ? Grows : Shrinks;
  });
  return keepsFailing(M, Of, Check::Axiom) &&
         keepsPassing(M, Of, Check::Requirement);
}

bool cat::edgesStrengthen(const Model &M, Base Which) {
  return keepsFailing(M, trendsOfAdding(M, {Which}), Check::Axiom);
}

std::vector<bool> cat::staysBrokenWithMoreCommunication(const Model &M) {
  std::vector<unsigned> Of = trendsOfAdding(M, {Base::Rf, Base::Co, Base::Fr});
  std::vector<bool> Stays;
  for (const Check &Each : M.Checks)
    Stays.push_back(!(Of[Each.Subject] & (Each.Negated ? Grows : Shrinks)));
  return Stays;
}

bool cat::communicationOnlyRemovesRaces(const Model &M) {
  return M.Orders.empty() &&
         keepsPassing(M, trendsOfAdding(M, {Base::Rf, Base::Co, Base::Fr}),
                      Check::Requirement);
}

bool cat::survivesRemoval(const Model &M) {
  // Among the events that remain, only an operator that looks at a third event
  // can see a difference: it may have lost that event.
  auto IsSet = memberships(M, {});
  for (NodeId Id = 0; Id < M.Nodes.size(); ++Id)
    if (M.Nodes[Id].What == Op::Tagged)
      IsSet[Id] = true;
  auto Of = trends(M, [&](NodeId Id, unsigned Inherited) {
    const Node &N = M.Nodes[Id];
    bool LooksAtThird = N.What == Op::Sequence ? !IsSet[N.A] && !IsSet[N.B]
                                               : N.What >= Op::Closure;
    return Inherited | (LooksAtThird ? Shrinks : 0u);
  });
  // A negated check can also fail for want of the removed event itself.
  return keepsPassing(M, Of, Check::Axiom) &&
         std::ranges::none_of(M.Checks, [](const Check &Each) {
           return Each.Is == Check::Axiom && Each.Negated;
         });
}
