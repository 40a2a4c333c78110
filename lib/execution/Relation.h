// A concrete binary relation over the events of one execution.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace tmlower {

/// A square bit matrix. A set is held as the identity relation on it.
class Relation {
public:
  explicit Relation(unsigned Size = 0) { reset(Size); }

  /// Empties it, keeping its storage.
  void reset(unsigned NewSize) {
    Size = NewSize;
    Width = (Size + 63) / 64;
    Words.assign(size_t(Size) * Width, 0);
  }
  unsigned size() const { return Size; }

  bool has(unsigned From, unsigned To) const {
    return Words[From * Width + To / 64] >> To % 64 & 1;
  }
  void add(unsigned From, unsigned To) {
    Words[From * Width + To / 64] |= uint64_t(1) << To % 64;
  }
  void remove(unsigned From, unsigned To) {
    Words[From * Width + To / 64] &= ~(uint64_t(1) << To % 64);
  }
  template <typename Visitor>
  void forEachSuccessor(unsigned From, Visitor Visit) const {
    for (unsigned W = 0; W < Width; ++W)
      for (uint64_t Bits = Words[From * Width + W]; Bits; Bits &= Bits - 1)
        Visit(W * 64 + std::countr_zero(Bits));
  }
  template <typename Visitor> void forEachPair(Visitor Visit) const {
    for (unsigned From = 0; From < Size; ++From)
      forEachSuccessor(From, [&](unsigned To) { Visit(From, To); });
  }
  bool hasSuccessor(unsigned From) const;

  Relation &operator|=(const Relation &Other);
  Relation &operator&=(const Relation &Other);
  Relation &operator-=(const Relation &Other);
  void assignComposition(const Relation &First, const Relation &Second);
  void assignProduct(const Relation &FromSet, const Relation &ToSet);
  void closeTransitively();
  Relation inverse() const;

  bool empty() const;
  bool irreflexive() const;
  bool acyclic() const;
  /// The events of a shortest path of one step or more, all but \p To.
  std::vector<unsigned> shortestPath(unsigned From, unsigned To) const;
  /// The events of a shortest cycle, in order; empty if there is none.
  std::vector<unsigned> shortestCycle() const;

  bool operator==(const Relation &) const = default;

private:
  void addRow(unsigned Into, const Relation &Other, unsigned From) {
    for (unsigned W = 0; W < Width; ++W)
      Words[Into * Width + W] |= Other.Words[From * Width + W];
  }

  unsigned Size = 0, Width = 0;
  std::vector<uint64_t> Words;
};

} // namespace tmlower
