// What Power's loads, stores and reservations do.
#include "arch/power/Operands.h"

using namespace tmlower;
using namespace tmlower::power;

namespace {
struct Form {
  bool Loads = false, Reserves = false, Updates = false, Indexed = false;
  IntType Type;
};
} // namespace

static std::optional<Form> formOf(StringRef Name) {
  Form Made;
  Made.Loads = Name.consume_front("l");
  if ((!Made.Loads && !Name.consume_front("st")) || Name.empty())
    return std::nullopt;
  size_t Size = StringRef("bhwdq").find(Name[0]);
  if (Size == StringRef::npos)
    return std::nullopt;
  Made.Type.Bytes = 1 << Size;
  Name = Name.drop_front();
  if (Name == (Made.Loads ? "arx" : "cx.")) {
    Made.Reserves = Made.Indexed = true;
    return Made;
  }
  if (Made.Loads && Made.Type.Bytes < 8) {
    Made.Type.Signed = Size > 0 && Name.consume_front("a");
    if (!Made.Type.Signed && !Name.consume_front("z"))
      return std::nullopt;
  }
  Made.Updates = Made.Type.Bytes < 16 && Name.consume_front("u");
  Made.Indexed = Made.Type.Bytes < 16 && Name.consume_front("x");
  return Name.empty() ? std::optional(Made) : std::nullopt;
}

bool power::hasDisplacement(StringRef Name) {
  std::optional<Form> Found = formOf(Name);
  return Found && !Found->Indexed;
}

/// Gives the address, and the name of its base register.
static std::pair<Operand, StringRef> address(Operands &O, const Form &Kind) {
  isa::Assembler &A = O.A;
  if (Kind.Indexed) {
    // A reservation may have a hint.
    A.requireOperands(3, 3 + (Kind.Loads && Kind.Reserves));
    return {A.compute(Fn::Add, U64, O.getOrZero(1), O.get(2)), A.text(1)};
  }
  A.requireOperands(2, 3);
  auto [Displacement, Base] = A.text(1).split('(');
  // "d,rA" is an old spelling of "d(rA)".
  if (A.numOperands() == 3 && Base.empty())
    Base = A.text(2);
  else if (A.numOperands() == 3 || !Base.consume_back(")"))
    A.expected("an address", A.text(1));
  Base = Base.trim();
  // No test means address zero, so there r0 is a register, as it is for herd.
  bool IsZero = A.From.IsCompiled && Base == "0";
  return {A.compute(Fn::Add, U64, IsZero ? Operand() : A.get(O.nameOf(Base)),
                    A.number(Displacement)),
          Base};
}

/// The odd register of a pair, which has the lower half.
static std::string secondOfPair(const Operands &O) {
  unsigned Number;
  if (StringRef(O.nameOf(O.A.text(0))).drop_front().getAsInteger(10, Number) ||
      Number % 2)
    O.A.expected("an even register", O.A.text(0));
  return "r" + std::to_string(Number + 1);
}

bool power::translateAccess(Operands &O, StringRef Name) {
  std::optional<Form> Kind = formOf(Name);
  if (!Kind)
    return false;
  isa::Assembler &A = O.A;
  auto [At, Base] = address(O, *Kind);
  bool IsPair = Kind->Type == U128;
  TagSet Tags = Kind->Reserves ? TagSet{Tag::Exclusive} : TagSet();
  if (Kind->Loads) {
    Operand Loaded = A.addWithResult({.What = MicroOp::Load,
                                      .Type = Kind->Type,
                                      .Address = At,
                                      .Tags = Tags});
    if (IsPair) {
      A.set(secondOfPair(O), Loaded);
      Loaded = A.compute(Fn::ShiftRight, U128, Loaded, Int(64));
    }
    O.setResult(Loaded);
  } else {
    Operand Status = A.addWithResult(
        {.What = Kind->Reserves ? MicroOp::StoreExclusive : MicroOp::Store,
         .Type = Kind->Type,
         .B = IsPair ? A.concatenate(O.get(0), A.get(secondOfPair(O)), U64)
                     : O.get(0),
         .Address = At,
         .WriteTags = Tags});
    if (Kind->Reserves)
      O.setField(0, {}, {}, A.isZero(Status));
  }
  if (Kind->Updates) {
    std::string Updated = O.nameOf(Base);
    if (Updated == "r0" || (Kind->Loads && Updated == O.nameOf(A.text(0))))
      A.fail("'" + Name.str() + "' cannot update " + Updated);
    A.set(Updated, At);
  }
  return true;
}
