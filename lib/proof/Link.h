// What is known of two points of an execution, from the first to the second.
#pragma once

#include <compare>
#include <cstdint>

namespace tmlower::proof {

enum class Fact : uint8_t {
  // Each of these is followed by the same fact about the points swapped.
  Po,
  PoBack,
  Rf,
  RfBack,
  /// Two accesses to one location, and the second is no earlier in coherence
  /// order. A read comes just after the write that it reads.
  Onward,
  OnwardBack,
  Rmw,
  RmwBack,
  Addr,
  AddrBack,
  Data,
  DataBack,
  /// Everything from the second point on depends on the first by a branch.
  Ctrl,
  CtrlBack,
  /// Onward, in a run of communication whose start, the anchor, is remembered.
  Marked,
  MarkedBack,
  /// On a Marked edge: the point is in the thread of the anchor.
  FromHome,
  ToHome,
  // The rest are symmetric.
  Same,
  SameThread,
  Loc,
  /// In one hardware transaction, or between one taking and release of the
  /// lock.
  Block,
  /// Events of one run of one row.
  SameRow,
  // These follow from the kinds of the points alone.
  HasWrite,
  InHardware,
  MayShareLocation,
  MayShareBlock,
  Count
};

/// Some facts that hold, and some that do not. Nothing is said of the others.
struct Link {
  uint32_t Yes = 0, No = 0;

  static constexpr Link of(Fact F, bool Holds = true) {
    uint32_t Bit = uint32_t(1) << unsigned(F);
    return Holds ? Link{Bit, 0} : Link{0, Bit};
  }
  constexpr Link operator+(Link Other) const {
    return {Yes | Other.Yes, No | Other.No};
  }
  constexpr bool implies(Link Other) const { return *this + Other == *this; }
  constexpr bool has(Fact F) const { return implies(of(F)); }
  constexpr bool lacks(Fact F) const { return implies(of(F, false)); }
  constexpr bool isContradictory() const { return Yes & No; }
  constexpr Link flipped() const { return {flip(Yes), flip(No)}; }
  constexpr auto operator<=>(const Link &) const = default;

private:
  static constexpr uint32_t flip(uint32_t Bits) {
    constexpr uint32_t Directed = (1 << unsigned(Fact::Same)) - 1;
    constexpr uint32_t Forward = Directed / 3;
    return (Bits & ~Directed) | (Bits & Forward) << 1 | (Bits >> 1 & Forward);
  }
};

template <typename... Facts> constexpr Link yes(Facts... All) {
  return (Link::of(All) + ...);
}
template <typename... Facts> constexpr Link no(Facts... All) {
  return (Link::of(All, false) + ...);
}

} // namespace tmlower::proof
