#include "smt/Circuit.h"

#include <algorithm>
#include <bit>
#include <new>

using namespace tmlower::smt;

Lit Circuit::freshUpperBound() {
  Reasons.emplace_back();
  return append({Bound, uint32_t(Reasons.size() - 1), 0});
}

void Circuit::addReason(Lit UpperBound, Lit Reason) {
  if (Reason != False && Reason != UpperBound)
    Reasons[Nodes[UpperBound.node()].First].push_back(Reason);
}

std::span<const Lit> Circuit::operands(uint32_t Node) const {
  const Entry &E = Nodes[Node];
  if (E.What == Bound)
    return Reasons[E.First];
  return {Pool.data() + E.First, E.Count};
}

uint32_t &Circuit::tableSlot(std::span<const Lit> Operands) {
  uint64_t Hash = 0;
  for (Lit Each : Operands)
    Hash = (Hash + Each.Code) * 0x9E3779B97F4A7C15;
  for (size_t At = Hash >> 32;; ++At) {
    uint32_t &Slot = Table[At & (Table.size() - 1)];
    if (Slot == 0 || std::ranges::equal(operands(Slot), Operands))
      return Slot;
  }
}

Lit Circuit::conjoin(std::span<const Lit> Operands, uint32_t Flip) {
  Scratch.clear();
  for (Lit Each : Operands) {
    Each.Code ^= Flip;
    if (Each == False)
      return False;
    if (Each != True)
      Scratch.push_back(Each);
  }
  std::ranges::sort(Scratch);
  Scratch.erase(std::unique(Scratch.begin(), Scratch.end()), Scratch.end());
  if (Scratch.size() <= 1)
    return Scratch.empty() ? True : Scratch[0];
  for (size_t I = 1; I < Scratch.size(); ++I)
    if (Scratch[I] == !Scratch[I - 1])
      return False;

  if (Nodes.size() * 2 > Table.size()) {
    // No solver would finish a formula of this size, and it fills 2 GiB.
    constexpr size_t MaxNodes = size_t(1) << 25;
    if (Nodes.size() > MaxNodes)
      throw std::bad_alloc();
    Table.assign(std::bit_ceil(Nodes.size() * 3), 0);
    for (uint32_t Node = 0; Node < Nodes.size(); ++Node)
      if (kind(Node) == And)
        tableSlot(operands(Node)) = Node;
  }
  uint32_t &Slot = tableSlot(Scratch);
  if (Slot == 0) {
    Slot =
        append({And, uint32_t(Pool.size()), uint32_t(Scratch.size())}).node();
    Pool.insert(Pool.end(), Scratch.begin(), Scratch.end());
  }
  return {Slot * 2};
}

Lit Circuit::all(std::span<const Lit> Operands) { return conjoin(Operands, 0); }

Lit Circuit::any(std::span<const Lit> Operands) {
  return !conjoin(Operands, 1);
}

void Circuit::require(Lit Condition) {
  Contradictory |= Condition == False;
  if (Condition != True)
    Requirements.push_back(Condition);
}

void Circuit::requireAtMostOne(std::span<const Lit> Choices) {
  for (size_t I = 0; I < Choices.size(); ++I)
    for (size_t J = 0; J < I; ++J)
      requireAny({!Choices[I], !Choices[J]});
}

void Circuit::requireOrdered(std::span<const Lit> Low,
                             std::span<const Lit> High) {
  Lit Tied = True;
  for (size_t I = 0; I < Low.size(); ++I) {
    if (Low[I] == High[I])
      continue;
    requireAny({!Tied, !Low[I], High[I]});
    Tied = both(Tied, either(Low[I], !High[I]));
  }
}
