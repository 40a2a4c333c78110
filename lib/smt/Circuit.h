// Boolean formulas as a shared graph of AND gates, with constants folded.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <vector>

namespace tmlower::smt {

/// A node or its negation. The default is false.
struct Lit {
  uint32_t Code = 0;

  constexpr uint32_t node() const { return Code >> 1; }
  constexpr bool negated() const { return Code & 1; }
  constexpr Lit operator!() const { return {Code ^ 1}; }
  constexpr auto operator<=>(const Lit &) const = default;
};
constexpr Lit False{0}, True{1};
constexpr Lit constant(bool Value) { return Value ? True : False; }

class Circuit {
public:
  enum Kind : uint8_t { Input, And, Bound };

  /// \p OnGrowth is called now and then, and may throw to end a large encoding.
  explicit Circuit(std::function<void()> OnGrowth = [] {})
      : Nodes{{Input, 0, 0}}, Table(1 << 12), OnGrowth(std::move(OnGrowth)) {}

  Lit fresh() { return append({Input, 0, 0}); }
  /// A variable that is true at least when one of its reasons is. Reasons may
  /// be cyclic. Since it may be true without one, it serves only where being
  /// true can never help to satisfy the formula.
  Lit freshUpperBound();
  void addReason(Lit UpperBound, Lit Reason);

  Lit all(std::span<const Lit> Operands);
  Lit any(std::span<const Lit> Operands);
  Lit all(std::initializer_list<Lit> Operands) {
    return all(std::span(Operands));
  }
  Lit any(std::initializer_list<Lit> Operands) {
    return any(std::span(Operands));
  }
  Lit both(Lit A, Lit B) {
    if (A.node() == 0 || B.node() == 0)
      return A == True ? B : B == True ? A : False;
    return all({A, B});
  }
  Lit either(Lit A, Lit B) { return !both(!A, !B); }
  Lit same(Lit A, Lit B) { return both(either(!A, B), either(A, !B)); }

  void require(Lit Condition);
  void requireAny(std::initializer_list<Lit> Clause) { require(any(Clause)); }
  void requireAtMostOne(std::span<const Lit> Choices);
  /// Requires \p Low <= \p High as binary numbers, first bit highest.
  void requireOrdered(std::span<const Lit> Low, std::span<const Lit> High);

  const std::vector<Lit> &requirements() const { return Requirements; }
  bool isContradictory() const { return Contradictory; }
  uint32_t size() const { return Nodes.size(); }
  Kind kind(uint32_t Node) const { return Nodes[Node].What; }
  /// The operands of a gate, or the reasons of an upper bound.
  std::span<const Lit> operands(uint32_t Node) const;

private:
  struct Entry {
    Kind What;
    uint32_t First, Count;
  };

  Lit append(Entry New) {
    if (Nodes.size() % (1 << 16) == 0)
      OnGrowth();
    Nodes.push_back(New);
    return {uint32_t(Nodes.size() - 1) * 2};
  }
  Lit conjoin(std::span<const Lit> Operands, uint32_t Flip);
  uint32_t &tableSlot(std::span<const Lit> Operands);

  std::vector<Entry> Nodes;
  std::vector<Lit> Pool, Scratch, Requirements;
  std::vector<std::vector<Lit>> Reasons;
  /// Open addressing over gates; node zero marks a free slot.
  std::vector<uint32_t> Table;
  std::function<void()> OnGrowth;
  bool Contradictory = false;
};

} // namespace tmlower::smt
