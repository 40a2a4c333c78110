#include "litmus/PathState.h"

#include "litmus/Implication.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;

unsigned PathState::addTerm(const Term &New) {
  // An instruction may convert one register twice, and the two must cancel.
  constexpr size_t LooksBack = 8;
  for (size_t At = Run.Terms.size();
       At-- > 0 && At + LooksBack >= Run.Terms.size();)
    if (Run.Terms[At] == New)
      return At;
  Run.Terms.push_back(New);
  return Run.Terms.size() - 1;
}

unsigned PathState::termOf(const Tracked &Of) {
  if (!Of.isKnown())
    return Of.Term;
  if (Run.Constants.empty() || Run.Constants.back() != Of.Constant)
    Run.Constants.push_back(Of.Constant);
  return addTerm(
      {.What = Term::Constant, .A = unsigned(Run.Constants.size() - 1)});
}

std::optional<Tracked> PathState::halfOfPair(Fn Function, IntType Type,
                                             const Tracked &A,
                                             const Tracked &B) {
  bool Upper = Function == Fn::ShiftRight;
  const Tracked &Pair = Upper ? A : B;
  if ((!Upper && Function != Fn::Second) || Pair.isKnown() ||
      Run.Terms[Pair.Term].Function != Fn::Concatenate)
    return std::nullopt;
  const Term &Joined = Run.Terms[Pair.Term];
  IntType Half = isa::unsignedOf(Joined.Type.Bytes / 2);
  if (Upper ? !B.isKnown() || B.Constant != Half.bits() || Type != isa::U128
            : Type.Bytes > Half.Bytes)
    return std::nullopt;
  unsigned Part = Upper ? Joined.A : Joined.B;
  return compute(Fn::Second, Upper ? Half : Type, {},
                 Run.Terms[Part].What == Term::Constant
                     ? Tracked{Run.Constants[Run.Terms[Part].A]}
                     : Tracked{0, int(Part)});
}

Tracked PathState::compute(Fn Function, IntType Type, const Tracked &A,
                           const Tracked &B) {
  Tracked Result{0, -1, A.On};
  Result.On |= B.On;
  auto IsZero = [](const Tracked &Of) {
    return Of.isKnown() && Of.Constant == 0;
  };
  auto Convert = [&](const Tracked &Of) {
    Result.Term = Type.holds(Run.Terms[Of.Term].range())
                      ? Of.Term
                      : addTerm({Term::Computed, Fn::Second, Type,
                                 unsigned(Of.Term), unsigned(Of.Term)});
  };
  if (std::optional<Tracked> Half = halfOfPair(Function, Type, A, B))
    return {Half->Constant, Half->Term, Result.On};
  bool ZeroIsNeutral =
      Function == Fn::Add || Function == Fn::Or || Function == Fn::Xor;
  if (B.isKnown() && (A.isKnown() || Function == Fn::Second))
    Result.Constant = apply(Function, Type, A.Constant, B.Constant);
  else if (Function == Fn::Second || (ZeroIsNeutral && IsZero(A)))
    Convert(B);
  else if (ZeroIsNeutral && IsZero(B))
    Convert(A);
  else if ((A.Term == B.Term &&
            (Function == Fn::Xor || Function == Fn::Sub ||
             Function == Fn::AndNot || compares(Function))) ||
           ((Function == Fn::And || Function == Fn::Mul) &&
            (IsZero(A) || IsZero(B))))
    Result.Constant = apply(Function, Type, 0, 0);
  else
    Result.Term =
        addTerm({Term::Computed, Function, Type, termOf(A), termOf(B)});
  return Result;
}

bool PathState::assume(const Tracked &Condition, bool IsNonzero,
                       size_t Offset) {
  if (Condition.isKnown() && !Condition.Constant.isUndefined())
    return (Condition.Constant != 0) == IsNonzero;
  Path::Condition Claim =
      simplified(Run, {termOf(Condition), IsNonzero, Offset});
  if (std::optional<bool> Implied = impliedTruth(Run, Claim.Term))
    return *Implied == Claim.IsNonzero;
  Run.Conditions.push_back(Claim);
  ++Choices;
  return true;
}

int PathState::baseOf(const Tracked &Address) const {
  for (const Term *At = &Run.Terms[Address.Term];
       At->What == Term::Computed &&
       (At->Function == Fn::Add || At->Function == Fn::Second);
       At = &Run.Terms[At->A])
    for (unsigned Part : {At->A, At->B})
      if (const Term &Added = Run.Terms[Part];
          Added.What == Term::Constant && Run.Constants[Added.A].isAddress())
        return Run.Constants[Added.A].Base;
  return -1;
}

const Effect *PathState::undoWrites(unsigned First) {
  std::vector<Effect> Written;
  for (Effect &Each : llvm::drop_begin(Run.Effects, First)) {
    if (Each.Happens.is(Tag::Write))
      Written.push_back(Each);
    if (!Each.Happens.is(Tag::Read)) {
      Each.Happens.Tags = {};
      continue;
    }
    auto Latest =
        llvm::find_if(llvm::reverse(Written), [&](const Effect &Write) {
          return Write.Happens.Location == Each.Happens.Location &&
                 Write.Start < Each.Start + Each.Bytes &&
                 Each.Start < Write.Start + Write.Bytes;
        });
    if (Latest == Written.rend())
      continue;
    if (Latest->Start != Each.Start || Latest->Bytes < Each.Bytes)
      return &Each;
    Term &Seen = Run.Terms[Each.Carries];
    Seen = {Term::Computed, Fn::Second, Seen.Type, Latest->Carries,
            Latest->Carries};
    Each.Happens.Tags = {};
  }
  return nullptr;
}

size_t PathState::bytes() const {
  // A large set of effects has its bits elsewhere.
  size_t SetBytes = Run.Effects.size() / 8;
  return sizeof(PathState) +
         Registers.size() * (Open.size() + 1) *
             (sizeof(Tracked) + 2 * SetBytes) +
         Run.Effects.size() * (sizeof(Effect) + 7 * SetBytes) +
         Run.Terms.size() * sizeof(Term) +
         Run.Constants.size() * sizeof(Value) +
         Run.Conditions.size() * sizeof(Path::Condition) + 64 * Loops.size();
}
