// What AArch64's instructions on registers and flags do.
#include "arch/arm/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::arm;
using isa::Assembler, isa::lowBits;

static bool isAny(StringRef Name, std::initializer_list<StringRef> Names) {
  return llvm::is_contained(Names, Name);
}

static bool move(Operands &O, StringRef Name) {
  if (!isAny(Name, {"mov", "movz", "movn", "movk", "mvn"}))
    return false;
  IntType Type = O.type(0);
  if (Name == "mov")
    O.A.requireOperands(2);
  else if (Name != "mvn")
    O.immediateUpTo(1, 0xFFFF);
  Operand Given = O.flexible(1, Type);
  if (Name == "movk") {
    unsigned Shift =
        O.A.numOperands() == 2
            ? 0
            : O.A.numberUpTo(O.A.text(2).substr(3).ltrim("# "), 48);
    Given = O.A.merge(O.get(0), Given, Int(0xFFFF) << Shift);
  }
  O.set(0, Name == "movn" || Name == "mvn" ? O.A.invert(Given, Type) : Given);
  return true;
}

/// Arm's carry is set when a subtraction does not borrow.
static Assembler::Sum sum(Operands &O, Fn Function, IntType Type, Operand Left,
                          Operand Right, bool WithCarry = false) {
  auto Flip = [&](Operand Bit) {
    return Function == Fn::Sub ? O.A.isZero(Bit) : Bit;
  };
  Assembler::Sum Made = O.A.sum(Function, Type, Left, Right,
                                WithCarry ? Flip(O.A.get(".c")) : Operand());
  Made.Carry = Flip(Made.Carry);
  return Made;
}

static bool addOrSubtract(Operands &O, StringRef Name) {
  bool OnlyFlags = Name == "cmp" || Name == "cmn",
       SetsFlags = OnlyFlags || Name.consume_back("s"),
       FromZero = Name == "neg" || Name == "ngc",
       WithCarry = isAny(Name, {"adc", "sbc", "ngc"});
  if (!OnlyFlags && !FromZero && !WithCarry && Name != "add" && Name != "sub")
    return false;
  Fn Function = isAny(Name, {"add", "adc", "cmn"}) ? Fn::Add : Fn::Sub;
  IntType Type = O.type(0);
  Operand Left = FromZero ? Operand() : O.get(!OnlyFlags, Type),
          Right = O.flexible(OnlyFlags || FromZero ? 1 : 2, Type);
  if (!SetsFlags && !WithCarry) {
    O.set(0, O.A.compute(Function, Type, Left, Right));
    return true;
  }
  Assembler::Sum Made = sum(O, Function, Type, Left, Right, WithCarry);
  if (SetsFlags)
    O.setFlags(Made.Negative, Made.Zero, Made.Carry, Made.Overflow);
  if (!OnlyFlags)
    O.set(0, Made.Result);
  return true;
}

static bool logic(Operands &O, StringRef Name) {
  auto Function = llvm::StringSwitch<std::optional<Fn>>(Name)
                      .Case("and", Fn::And)
                      .Case("ands", Fn::And)
                      .Case("tst", Fn::And)
                      .Case("bic", Fn::AndNot)
                      .Case("bics", Fn::AndNot)
                      .Case("orr", Fn::Or)
                      .Case("orn", Fn::Or)
                      .Case("eor", Fn::Xor)
                      .Case("eon", Fn::Xor)
                      .Default(std::nullopt);
  if (!Function)
    return false;
  bool OnlyFlags = Name == "tst";
  IntType Type = O.type(0);
  Operand Right = O.flexible(OnlyFlags ? 1 : 2, Type);
  if (Name == "orn" || Name == "eon")
    Right = O.A.invert(Right, Type);
  Operand Result = O.A.compute(*Function, Type, O.get(!OnlyFlags, Type), Right);
  if (OnlyFlags || Name.ends_with("s")) {
    // The flags that it clears still wait for its operands.
    Operand Clear = O.A.compute(Fn::And, Type, Result, {}),
            Negative = O.A.compute(Fn::Less, Type.asSigned(), Result, {});
    O.setFlags(Negative, O.A.isZero(Result), Clear, Clear);
  }
  if (!OnlyFlags)
    O.set(0, Result);
  return true;
}

static bool shift(Operands &O, StringRef Name) {
  Name.consume_back("v");
  if (!isAny(Name, {"lsl", "lsr", "asr", "ror", "extr"}))
    return false;
  IntType Type = O.type(0);
  unsigned Most = Type.bits() - 1;
  O.A.requireOperands(Name == "extr" ? 4 : 3);
  if (Name == "extr") {
    Operand Both = O.A.concatenate(O.get(1, Type), O.get(2, Type), Type);
    O.set(0, O.A.compute(Fn::ShiftRight, U128, Both,
                         Int(O.immediateUpTo(3, Most))));
    return true;
  }
  Operand Count = O.isImmediate(2)
                      ? Int(O.immediateUpTo(2, Most))
                      : O.A.compute(Fn::And, Type, O.get(2, Type), Int(Most));
  O.set(0, O.shift(Name, O.get(1, Type), Count, Type));
  return true;
}

/// Moves \p Width bits of \p Source from bit \p From to bit \p To. \p Kind is
/// the mnemonic's first letter: 'u' and 's' extend, and 'b' keeps the rest.
static void moveField(Operands &O, char Kind, Operand Source, unsigned From,
                      unsigned To, unsigned Width) {
  IntType Type = O.type(0);
  if (Width == 0 || std::max(From, To) + Width > Type.bits())
    O.A.fail("this field does not lie within the register");
  Operand AtTop = O.shift("lsl", Source, Int(Type.bits() - From - Width), Type),
          Field = O.shift(Kind == 's' ? "asr" : "lsr", AtTop,
                          Int(Type.bits() - Width), Type),
          Placed = O.shift("lsl", Field, Int(To), Type);
  O.set(0, Kind == 'b' ? O.A.merge(O.get(0), Placed, lowBits(Width) << To)
                       : Placed);
}

static bool bitField(Operands &O, StringRef Name) {
  if (isAny(Name, {"sxtb", "sxth", "sxtw", "uxtb", "uxth", "uxtw"})) {
    O.A.requireOperands(2);
    IntType From{uint8_t(1 << StringRef("bhw").find(Name[3])), Name[0] == 's'};
    O.set(0, O.A.convert(O.get(1), From));
    return true;
  }
  bool Extracts = isAny(Name, {"ubfx", "sbfx", "bfxil"}),
       Inserts = isAny(Name, {"ubfiz", "sbfiz", "bfi", "bfc"});
  if (!Extracts && !Inserts && !isAny(Name, {"ubfm", "sbfm", "bfm"}))
    return false;
  size_t At = Name == "bfc" ? 1 : 2;
  O.A.requireOperands(At + 2);
  unsigned Bits = O.type(0).bits(), First = O.immediateUpTo(At, Bits - 1),
           Second = O.immediateUpTo(At + 1, Bits - !(Extracts || Inserts));
  Operand Source = Name == "bfc" ? Operand() : O.get(1, O.type(0));
  if (Extracts || Inserts)
    moveField(O, Name[0], Source, Extracts ? First : 0, Inserts ? First : 0,
              Second);
  else if (Second >= First)
    moveField(O, Name[0], Source, First, 0, Second - First + 1);
  else
    moveField(O, Name[0], Source, 0, Bits - First, Second + 1);
  return true;
}

static bool multiplyOrDivide(Operands &O, StringRef Name) {
  bool Signed = Name.starts_with("s");
  if (isAny(Name, {"smulh", "umulh", "sdiv", "udiv"})) {
    O.A.requireOperands(3);
    IntType Own = Name.ends_with("h") ? U64 : O.type(0),
            Type{Own.Bytes, Signed};
    Operand Left = O.get(1, Own), Right = O.get(2, Own);
    // A division by zero gives zero.
    O.set(0, Name.ends_with("h")
                 ? O.A.multiplyHigh(Left, Right, Type)
                 : O.A.select(O.A.isZero(Right, Own), {},
                              O.A.compute(Fn::Div, Type, Left, Right)));
    return true;
  }
  bool Widens = (Name.consume_front("s") || Name.consume_front("u"));
  if ((Widens && !Name.consume_back("l")) ||
      !isAny(Name, {"mul", "mneg", "madd", "msub"}))
    return false;
  bool Accumulates = Name == "madd" || Name == "msub";
  O.A.requireOperands(3 + Accumulates);
  IntType Type = O.type(0);
  auto Factor = [&](size_t Index) {
    return Widens ? O.A.convert(O.get(Index, U32), {4, Signed})
                  : O.get(Index, Type);
  };
  Operand Left = Factor(1),
          Product = O.A.compute(Fn::Mul, Type, Left, Factor(2));
  O.set(0,
        O.A.compute(Name == "mul" || Name == "madd" ? Fn::Add : Fn::Sub, Type,
                    Accumulates ? O.get(3, Type) : Operand(), Product));
  return true;
}

static bool unary(Operands &O, StringRef Name) {
  if (!isAny(Name,
             {"abs", "clz", "cls", "rbit", "rev", "rev16", "rev32", "rev64"}))
    return false;
  O.A.requireOperands(2);
  IntType Type = O.type(0);
  Operand Of = O.get(1, Name == "rev32" || Name == "rev64" ? U64 : Type);
  if (Name == "abs" || Name == "cls") {
    Operand Signs = O.shift("asr", Of, Int(Type.bits() - 1), Type),
            Flipped = O.A.compute(Fn::Xor, Type, Of, Signs);
    O.set(0, Name == "abs"
                 ? O.A.compute(Fn::Sub, Type, Flipped, Signs)
                 : O.A.compute(Fn::Sub, Type,
                               O.A.compute(Fn::LeadingZeros, Type, {}, Flipped),
                               Int(1)));
  } else if (Name == "clz") {
    O.set(0, O.A.compute(Fn::LeadingZeros, Type, {}, Of));
  } else {
    unsigned Within = Name == "rev16" ? 16 : Name == "rev32" ? 32 : Type.bits();
    O.set(0, O.A.reverse(Of, Name == "rbit" ? 1 : 8, Within));
  }
  return true;
}

static bool select(Operands &O, StringRef Name) {
  size_t Sources = isAny(Name, {"csel", "csinc", "csinv", "csneg"}) ? 2
                   : isAny(Name, {"cinc", "cinv", "cneg"})          ? 1
                                                                    : 0;
  if (Sources == 0 && Name != "cset" && Name != "csetm")
    return false;
  IntType Type = O.type(0);
  Operand Holds = O.conditionAt(Sources + 1),
          Plain = Sources ? O.get(1, Type) : Operand(),
          Other = Sources ? O.get(Sources, Type) : Operand();
  if (Name.ends_with("inc") || Name == "cset")
    Other = O.A.compute(Fn::Add, Type, Other, Int(1));
  else if (Name.ends_with("neg"))
    Other = O.A.compute(Fn::Sub, Type, {}, Other);
  else if (Name != "csel")
    Other = O.A.invert(Other, Type);
  // The shorter forms name the opposite condition.
  if (Sources < 2)
    std::swap(Plain, Other);
  O.set(0, O.A.select(Holds, Plain, Other, /*Picks=*/true));
  return true;
}

static bool compareIf(Operands &O, StringRef Name) {
  if (Name != "ccmp" && Name != "ccmn")
    return false;
  IntType Type = O.type(0);
  Operand Holds = O.A.convert(O.conditionAt(3), U8);
  unsigned Otherwise = O.immediateUpTo(2, 15);
  Assembler::Sum Made =
      sum(O, Name == "ccmp" ? Fn::Sub : Fn::Add, Type, O.get(0),
          O.isImmediate(1) ? O.immediate(1) : O.get(1, Type));
  // A flag mostly goes on to choose something. To pick it at once spares a
  // path.
  auto Flag = [&](Operand Compared, unsigned Bit) {
    return O.A.select(Holds, O.A.select(Compared, Int(1), {}, /*Picks=*/true),
                      Int(Otherwise >> Bit & 1), /*Picks=*/true);
  };
  O.setFlags(Flag(Made.Negative, 3), Flag(Made.Zero, 2), Flag(Made.Carry, 1),
             Flag(Made.Overflow, 0));
  return true;
}

bool arm::translateArithmetic(Operands &O, StringRef Name) {
  return move(O, Name) || addOrSubtract(O, Name) || logic(O, Name) ||
         shift(O, Name) || bitField(O, Name) || multiplyOrDivide(O, Name) ||
         unary(O, Name) || select(O, Name) || compareIf(O, Name);
}
