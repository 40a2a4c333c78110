#include "cat/ExplicitSets.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::cat;

/// A member takes more memory than a step does.
static constexpr size_t MemberCost = 4;

Value ExplicitSets::make(std::vector<Value> Members,
                         const SourcePosition &Where) {
  if (Members.empty())
    return {Value::Either, Graph.leaf(Op::Empty)};
  Limit.spend(Where, Members.size() * MemberCost);
  llvm::sort(Members, [&](const Value &A, const Value &B) {
    return compare(A, B, Where) < 0;
  });
  Members.erase(llvm::unique(Members,
                             [&](const Value &A, const Value &B) {
                               return compare(A, B, Where) == 0;
                             }),
                Members.end());
  return {.What = Value::ExplicitSet,
          .Items = &Lists.emplace_back(std::move(Members))};
}

std::vector<Value> ExplicitSets::members(const Value &Set,
                                         const SourcePosition &Where) {
  if (Set.What == Value::ExplicitSet) {
    Limit.spend(Where, Set.Items->size());
    return *Set.Items;
  }
  if (Set.What == Value::EnumTag)
    return {Set};
  if (isEmpty(Set))
    return {};
  if (Set.isNode() || Set.What == Value::Orders)
    throw InputError(Where, "this needs the events of an execution one by one, "
                            "which is not supported: only an explicit set's "
                            "members are known when the model is loaded");
  throw MeaningError(Where, "expected a set, found " + kindName(Set.What));
}

Value ExplicitSets::combine(Op What, const Value &A, const Value &B,
                            const SourcePosition &Where) {
  std::vector<Value> Left = members(A, Where), Right = members(B, Where);
  if (What == Op::Union) {
    llvm::append_range(Left, Right);
  } else if (!Left.empty() && !Right.empty()) {
    requireKnown(A, Where);
    requireKnown(B, Where);
    std::erase_if(Left, [&](const Value &Member) {
      return llvm::any_of(Right, [&](const Value &Other) {
               return compare(Member, Other, Where) == 0;
             }) == (What == Op::Difference);
    });
  } else if (What == Op::Intersection) {
    Left.clear();
  }
  return make(std::move(Left), Where);
}

bool ExplicitSets::holds(llvm::StringRef Test, const Value &A, const Value &B,
                         const SourcePosition &Where) {
  requireKnown(A, Where);
  requireKnown(B, Where);
  if (Test == "=")
    return compare(A, B, Where) == 0;
  return isEmpty(
      combine(Op::Difference, Test == "in" ? make({A}, Where) : A, B, Where));
}

bool ExplicitSets::isKnown(const Value &V, const SourcePosition &Where) {
  auto Deeper = Limit.descend(Where);
  if (V.What == Value::Orders)
    return false;
  if (V.Items)
    return llvm::all_of(
        *V.Items, [&](const Value &Each) { return isKnown(Each, Where); });
  return !V.isNode() || isEmpty(V);
}

void ExplicitSets::requireKnown(const Value &V, const SourcePosition &Where) {
  if (!isKnown(V, Where))
    throw InputError(Where, "comparing sets of events or relations is not "
                            "supported: the answer depends on the execution");
}

int ExplicitSets::compare(const Value &A, const Value &B,
                          const SourcePosition &Where) {
  auto Deeper = Limit.descend(Where);
  auto IsSet = [](const Value &V) {
    return V.isNode() || V.What == Value::ExplicitSet;
  };
  if (IsSet(A) && IsSet(B) && (isEmpty(A) || isEmpty(B)))
    return isEmpty(B) - isEmpty(A);
  if (A.isNode() && B.isNode())
    return int(A.Id) - int(B.Id);
  if (A.What != B.What)
    throw MeaningError(Where, "cannot compare " + kindName(A.What) + " with " +
                                  kindName(B.What));
  if (A.What == Value::EnumTag)
    return A.Name.compare(B.Name);
  if (!A.Items)
    throw InputError(Where, "comparing functions, or keeping several in a "
                            "set, is not supported");
  for (auto [Left, Right] : llvm::zip(*A.Items, *B.Items))
    if (int Order = compare(Left, Right, Where))
      return Order;
  return int(A.Items->size()) - int(B.Items->size());
}
