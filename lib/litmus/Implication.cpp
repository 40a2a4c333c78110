#include "litmus/Implication.h"

using namespace tmlower;
using namespace tmlower::litmus;

static bool testsEquality(const Term &Of) {
  return Of.Function == Fn::Equal || Of.Function == Fn::NotEqual;
}

Path::Condition litmus::simplified(const Path &In, Path::Condition Claim) {
  auto Is = [&](unsigned Index, Int Number) {
    return In.Terms[Index].What == Term::Constant &&
           In.Constants[In.Terms[Index].A] == Number;
  };
  while (true) {
    const Term &T = In.Terms[Claim.Term];
    if (T.What == Term::Selected &&
        ((Is(T.A, 1) && Is(T.B, 0)) || (Is(T.A, 0) && Is(T.B, 1))))
      Claim = {T.C, Claim.IsNonzero == Is(T.A, 1), Claim.Offset};
    else if (testsEquality(T) && Is(T.B, 0) &&
             T.Type.holds(In.Terms[T.A].range()))
      Claim = {T.A, Claim.IsNonzero == (T.Function == Fn::NotEqual),
               Claim.Offset};
    else
      return Claim;
  }
}

/// Whether two terms are plainly equal in their low \p Bytes.
static bool areAlike(const Path &In, unsigned One, unsigned Other,
                     unsigned Bytes) {
  for (unsigned *Each : {&One, &Other})
    while (In.Terms[*Each].What == Term::Computed &&
           In.Terms[*Each].Function == Fn::Second &&
           In.Terms[*Each].Type.Bytes >= Bytes)
      *Each = In.Terms[*Each].B;
  const Term &A = In.Terms[One], &B = In.Terms[Other];
  IntType Low = isa::unsignedOf(Bytes);
  return A == B || (A.What == Term::Constant && B.What == Term::Constant &&
                    In.Constants[A.A].as(Low) == In.Constants[B.A].as(Low));
}

static std::optional<bool> assumedTruth(const Path &In, unsigned Index) {
  const Term &A = In.Terms[Index];
  for (const Path::Condition &Each : In.Conditions) {
    const Term &B = In.Terms[Each.Term];
    unsigned Bytes = A.Type.Bytes;
    if (Each.Term == Index)
      return Each.IsNonzero;
    // A compare-exchange is mostly followed by its own comparison again.
    if (testsEquality(A) && testsEquality(B) && B.Type.Bytes == Bytes &&
        ((areAlike(In, A.A, B.A, Bytes) && areAlike(In, A.B, B.B, Bytes)) ||
         (areAlike(In, A.A, B.B, Bytes) && areAlike(In, A.B, B.A, Bytes))))
      return Each.IsNonzero == (A.Function == B.Function);
  }
  return std::nullopt;
}

namespace {
struct KnownBits {
  /// The bits that are known, and the values of those.
  Int Mask = 0, Bits = 0;

  static KnownBits of(Int Number) { return {-1, Number}; }
  static KnownBits ofTruth(std::optional<bool> Truth) {
    return Truth ? of(*Truth) : KnownBits{~Int(1), 0};
  }
  bool isWhole() const { return Mask == -1; }
  Int zeros() const { return Mask & ~Bits; }
  std::optional<bool> truth() const {
    return Bits != 0 || isWhole() ? std::optional(Bits != 0) : std::nullopt;
  }
  KnownBits as(IntType Type) const {
    return {~Type.wrap(~Mask), Type.wrap(Bits)};
  }
};
} // namespace

static KnownBits applyToBits(const Term &T, KnownBits A, KnownBits B) {
  if (T.Function == Fn::Second)
    return B;
  if (A.isWhole() && B.isWhole()) {
    Value Result = apply(T.Function, T.Type, A.Bits, B.Bits);
    return Result.isNumber() ? KnownBits::of(Result.Number) : KnownBits();
  }
  Int Both = A.Mask & B.Mask, Differ = (A.Bits ^ B.Bits) & Both;
  if (T.Function == Fn::And)
    return {Both | A.zeros() | B.zeros(), A.Bits & B.Bits};
  if (T.Function == Fn::Or)
    return {Both | A.Bits | B.Bits, A.Bits | B.Bits};
  if (T.Function == Fn::Xor)
    return {Both, Differ};
  if ((T.Function == Fn::ShiftLeft || T.Function == Fn::ShiftRight) &&
      B.isWhole())
    return {~apply(T.Function, T.Type, ~A.Mask, B.Bits).Number,
            apply(T.Function, T.Type, A.Bits, B.Bits).Number};
  if (testsEquality(T) && Differ != 0)
    return KnownBits::of(T.Function == Fn::NotEqual);
  return compares(T.Function) ? KnownBits::ofTruth({}) : KnownBits();
}

/// \p Budget counts down the terms that may yet be looked at.
static KnownBits knownBits(const Path &In, unsigned Index, int &Budget) {
  const Term &T = In.Terms[Index];
  if (T.What == Term::Constant)
    return In.Constants[T.A].isNumber()
               ? KnownBits::of(In.Constants[T.A].Number)
               : KnownBits();
  if (T.What == Term::Read || --Budget < 0)
    return {};
  if (std::optional<bool> Assumed = assumedTruth(In, Index);
      Assumed && (!*Assumed || compares(T.Function)))
    return KnownBits::ofTruth(Assumed);
  if (T.What == Term::Selected) {
    std::optional<bool> Chooses = knownBits(In, T.C, Budget).truth();
    return Chooses ? knownBits(In, *Chooses ? T.A : T.B, Budget) : KnownBits();
  }
  KnownBits B = knownBits(In, T.B, Budget).as(T.Type),
            A = T.Function == Fn::Second
                    ? B
                    : knownBits(In, T.A, Budget).as(T.Type);
  return applyToBits(T, A, B).as(T.Type);
}

std::optional<bool> litmus::impliedTruth(const Path &In, unsigned Term) {
  int Budget = In.Conditions.empty() ? 0 : 96;
  std::optional<bool> Assumed = assumedTruth(In, Term);
  return Assumed ? Assumed : knownBits(In, Term, Budget).truth();
}
