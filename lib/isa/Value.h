// What a register or a location holds, and the arithmetic on it.
#pragma once

#include "support/Int.h"

#include <compare>
#include <cstdint>

namespace tmlower::isa {

struct IntType {
  uint8_t Bytes = 8;
  bool Signed = false;

  constexpr unsigned bits() const { return 8 * Bytes; }
  constexpr IntType asSigned() const { return {Bytes, true}; }
  constexpr IntType asUnsigned() const { return {Bytes, false}; }
  /// The number of this type that has the same low bits.
  constexpr Int wrap(Int Number) const {
    unsigned Spare = 128 - bits();
    UnsignedInt AtTop = UnsignedInt(Number) << Spare;
    return Signed ? Int(AtTop) >> Spare : Int(AtTop >> Spare);
  }
  /// Whether wrapping leaves every number of type \p Other as it is.
  constexpr bool holds(IntType Other) const {
    return Bytes == 16 || *this == Other ||
           (Bytes > Other.Bytes && (Signed || !Other.Signed));
  }
  bool operator==(const IntType &) const = default;
};

constexpr IntType U8{1}, U16{2}, U32{4}, U64{8}, U128{16}, S8{1, true},
    S16{2, true}, S32{4, true}, S64{8, true}, S128{16, true};
constexpr IntType unsignedOf(unsigned Bytes) { return {uint8_t(Bytes)}; }

/// A number, an address, or something that no test may depend on. Of an address
/// only this is known: locations lie apart, aligned, and below 2^31.
struct Value {
  static constexpr int IsNumber = -1, IsUndefined = -2;

  constexpr Value(Int Number = 0, int Base = IsNumber)
      : Base(Base), Number(Number) {}
  static constexpr Value address(unsigned Location, Int Offset = 0) {
    return {Offset, int(Location)};
  }
  static constexpr Value undefined() { return {0, IsUndefined}; }

  bool isNumber() const { return Base == IsNumber; }
  bool isAddress() const { return Base >= 0; }
  bool isUndefined() const { return Base == IsUndefined; }
  Value as(IntType Type) const;
  auto operator<=>(const Value &) const = default;

  /// For an address, the location; Number is then the offset into it.
  int Base;
  Int Number;
};

enum class Fn : uint8_t {
  Second,
  Add,
  Sub,
  Mul,
  /// These two are undefined for a zero divisor.
  Div,
  Rem,
  And,
  AndNot,
  Or,
  Xor,
  Min,
  Max,
  /// A count past the width shifts everything out.
  ShiftLeft,
  ShiftRight,
  /// The first operand is the upper half of the result, and the second the
  /// lower.
  Concatenate,
  /// These two look only at their second operand.
  LeadingZeros,
  CountOnes,
  // The rest give zero or one.
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual
};

constexpr bool compares(Fn Function) { return Function >= Fn::Equal; }

/// The operands are first converted to \p Type, and the result wraps in it.
Value apply(Fn Function, IntType Type, Value A, Value B);

} // namespace tmlower::isa
