#include "isa/Value.h"

#include <algorithm>
#include <bit>
#include <optional>

using namespace tmlower;
using namespace tmlower::isa;

Value Value::as(IntType Type) const {
  if (isNumber())
    return Type.wrap(Number);
  if (isUndefined() || Type.Bytes < 4)
    return undefined();
  return {Type.asSigned().wrap(Number), Base};
}

/// \p Number is Int or UnsignedInt, and decides the order and the rounding.
template <typename Number>
static std::optional<Int> applyToNumbers(Fn Function, IntType Type, Number A,
                                         Number B) {
  // Unsigned, so that overflow wraps.
  UnsignedInt X = A, Y = B, Bits = Type.asUnsigned().wrap(B);
  uint64_t High = Bits >> 64, Low = Bits;
  bool Negates = Type.Signed && Int(B) == -1;
  switch (Function) {
  case Fn::Second:
    return B;
  case Fn::Add:
    return X + Y;
  case Fn::Sub:
    return X - Y;
  case Fn::Mul:
    return X * Y;
  case Fn::Div:
  case Fn::Rem:
    if (B == 0)
      return std::nullopt;
    if (Negates)
      return Function == Fn::Div ? -X : 0;
    return Function == Fn::Div ? A / B : A % B;
  case Fn::And:
    return X & Y;
  case Fn::AndNot:
    return X & ~Y;
  case Fn::Or:
    return X | Y;
  case Fn::Xor:
    return X ^ Y;
  case Fn::Min:
    return std::min(A, B);
  case Fn::Max:
    return std::max(A, B);
  case Fn::ShiftLeft:
    return Bits >= 128 ? 0 : X << Bits;
  case Fn::ShiftRight:
    return Bits >= 128 ? A >> 127 >> 1 : A >> Bits;
  case Fn::Concatenate:
    return X << Type.bits() / 2 | unsignedOf(Type.Bytes / 2).wrap(Y);
  case Fn::LeadingZeros:
    return Type.bits() -
           (High ? 64 + std::bit_width(High) : std::bit_width(Low));
  case Fn::CountOnes:
    return std::popcount(High) + std::popcount(Low);
  case Fn::Equal:
    return A == B;
  case Fn::NotEqual:
    return A != B;
  case Fn::Less:
    return A < B;
  case Fn::LessEqual:
    return A <= B;
  case Fn::Greater:
    return A > B;
  case Fn::GreaterEqual:
    return A >= B;
  }
  return std::nullopt;
}

/// What comes out the same wherever the locations lie. One operand at least is
/// an address.
static Value applyToAddresses(Fn Function, IntType Type, Value A, Value B) {
  constexpr Int AddressBits = INT32_MAX, AlignedBits = 15;
  if (A.Base == B.Base) {
    if (Function == Fn::Sub || compares(Function))
      return Value(*applyToNumbers(Function, Type, A.Number, B.Number))
          .as(Type);
    if (A == B && (Function == Fn::And || Function == Fn::Or))
      return A;
    return A == B && Function == Fn::Xor ? 0 : Value::undefined();
  }
  if (Function == Fn::Equal || Function == Fn::NotEqual)
    return Function == Fn::NotEqual;
  bool Commutes = Function == Fn::Add || Function == Fn::Mul ||
                  Function == Fn::And || Function == Fn::Or ||
                  Function == Fn::Xor;
  if (Commutes && A.isNumber())
    std::swap(A, B);
  if (!B.isNumber())
    return Value::undefined();
  if (Function == Fn::Add || Function == Fn::Sub)
    return Value(*applyToNumbers(Function, Type, A.Number, B.Number), A.Base)
        .as(Type);
  if (Function == Fn::And && (B.Number & AddressBits & ~AlignedBits) == 0)
    return A.Number & B.Number & AlignedBits;
  if (Function == Fn::ShiftRight && B.Number >= 31)
    return 0;
  bool Keeps = Function == Fn::And ? (B.Number & AddressBits) == AddressBits
               : Function == Fn::Mul
                   ? B.Number == 1
                   : B.Number == 0 && (Commutes || Function == Fn::AndNot ||
                                       Function == Fn::ShiftLeft ||
                                       Function == Fn::ShiftRight);
  return Keeps ? A : Value::undefined();
}

Value isa::apply(Fn Function, IntType Type, Value A, Value B) {
  A = A.as(Type);
  B = B.as(Type);
  if (Function == Fn::Second)
    return B;
  if (A.isNumber() && B.isNumber()) {
    std::optional<Int> Result =
        Type.Signed
            ? applyToNumbers<Int>(Function, Type, A.Number, B.Number)
            : applyToNumbers<UnsignedInt>(Function, Type, A.Number, B.Number);
    return Result ? Type.wrap(*Result) : Value::undefined();
  }
  if ((Function == Fn::And || Function == Fn::Mul) && (A == 0 || B == 0))
    return 0;
  return A.isUndefined() || B.isUndefined()
             ? Value::undefined()
             : applyToAddresses(Function, Type, A, B);
}
