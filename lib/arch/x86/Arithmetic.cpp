// What x86's instructions that compute do.
#include "arch/x86/Operands.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::x86;
using isa::Assembler, isa::Value;

/// "xor %eax,%eax" is how compilers write zero, whatever the register held.
static bool clears(const Operands &O) {
  return O.A.From.IsCompiled && O.A.text(0) == O.A.text(1);
}

static bool addOrSubtract(Operands &O) {
  if (!O.is({"add", "adc", "sub", "sbb", "cmp", "inc", "dec", "neg"}))
    return false;
  Assembler &A = O.A;
  bool Steps = O.Stem == "inc" || O.Stem == "dec", Negates = O.Stem == "neg";
  A.requireOperands(Steps || Negates ? 1 : 2);
  Fn Function = O.Stem.starts_with("a") || O.Stem == "inc" ? Fn::Add : Fn::Sub;
  Operand Right = Steps || Negates ? Int(1) : O.get(1),
          Carry =
              O.Stem == "adc" || O.Stem == "sbb" ? A.get(".carry") : Operand(),
          Left = Negates ? O.beginUpdate(Fn::Mul, Int(-1))
                         : O.beginUpdate(Function, A.compute(Fn::Add, O.Type,
                                                             Right, Carry));
  Assembler::Sum Made = Negates ? A.sum(Function, O.Type, {}, Left)
                                : A.sum(Function, O.Type, Left, Right, Carry);
  if (Steps)
    Made.Carry = A.get(".carry");
  O.setFlags(Made);
  if (O.Stem != "cmp")
    O.finishUpdate(Made.Result);
  return true;
}

static bool logic(Operands &O) {
  if (!O.is({"and", "test", "or", "xor", "not"}))
    return false;
  Assembler &A = O.A;
  bool Inverts = O.Stem == "not";
  A.requireOperands(Inverts ? 1 : 2);
  Fn Function = O.Stem == "or"               ? Fn::Or
                : Inverts || O.Stem == "xor" ? Fn::Xor
                                             : Fn::And;
  // A locked update of the stack is how GCC writes a fence.
  if (A.statement().HasPrefix && O.Stem == "or" && A.text(0) == "$0" &&
      A.text(1).ends_with("(%rsp)") && A.From.IsCompiled) {
    A.fence(Tag::MFence);
    return true;
  }
  Operand Right = Inverts ? Int(-1) : O.get(1),
          Result = O.Stem == "xor" && clears(O)
                       ? Operand()
                       : A.compute(Function, O.Type,
                                   O.beginUpdate(Function, Right), Right);
  if (!Inverts)
    O.setFlags(Result, {}, {});
  if (O.Stem != "test")
    O.finishUpdate(Result);
  return true;
}

static Operand shiftCount(Operands &O, size_t Index) {
  if (Index == O.A.numOperands())
    return Int(1);
  O.A.requireOperands(Index + 1);
  Argument Given = O.argument(Index);
  if (Given.What != Argument::Immediate &&
      (Given.What != Argument::InRegister || Given.Base->IsHigh ||
       Given.Base->Name != O.fixed("cx", 1).Name))
    O.A.fail("a shift's count is a number or CL");
  return O.A.compute(Fn::And, U8, O.get(Index, U8),
                     Int(O.Type == U64 ? 63 : 31));
}

/// Sets the flags as a shift or rotation does: not at all for a count of zero,
/// and the overflow only for a count of one.
static void finishShift(Operands &O, Operand Count, Operand Result,
                        Operand Carry, Operand Overflow, bool OnlyRotates) {
  Assembler &A = O.A;
  std::vector<Operand> Before;
  for (const char *Each : Flags)
    Before.push_back(A.convert(A.get(Each), U8));
  A.set(".carry", Carry);
  A.set(".overflow", A.select(A.compute(Fn::Equal, U8, Count, Int(1)), Overflow,
                              Value::undefined()));
  if (!OnlyRotates)
    O.setResultFlags(Result, A.isZero(Result, O.Type));
  for (auto [Name, Old] : llvm::zip(Flags, Before))
    A.set(Name, A.select(Count, A.get(Name), Old));
  O.set(0, Result);
}

static bool shift(Operands &O) {
  if (!O.is({"shl", "sal", "shr", "sar", "shld", "shrd"}))
    return false;
  Assembler &A = O.A;
  bool IsDouble = O.Stem.ends_with("d"), GoesLeft = O.Stem[2] == 'l';
  if (IsDouble && O.Type.Bytes < 4)
    A.fail("'" + O.Stem.str() + "' is supported only on 32 and 64 bits");
  IntType Type{O.Type.Bytes, O.Stem == "sar"};
  Int Bits = Type.bits();
  Fn Function = GoesLeft ? Fn::ShiftLeft : Fn::ShiftRight;
  Operand Count = shiftCount(O, 1 + IsDouble), Old = O.get(0),
          Result = A.compute(Function, Type, Old, Count);
  if (IsDouble)
    Result =
        A.compute(Fn::Or, Type, Result,
                  A.compute(GoesLeft ? Fn::ShiftRight : Fn::ShiftLeft, Type,
                            O.get(1), A.compute(Fn::Sub, U8, Bits, Count)));
  Operand OneShort = A.compute(Function, Type, Old,
                               A.compute(Fn::Sub, U8, Count, Int(1))),
          Carry = A.bit(OneShort, GoesLeft ? Bits - 1 : 0);
  if (!Type.Signed)
    Carry = A.select(A.compute(Fn::Less, U8, Count, Bits), Carry,
                     Value::undefined());
  finishShift(O, Count, Result, Carry,
              A.bit(A.compute(Fn::Xor, O.Type, Old, Result), Bits - 1), false);
  return true;
}

static bool rotate(Operands &O) {
  if (!O.is({"rol", "ror"}))
    return false;
  Assembler &A = O.A;
  unsigned Top = O.Type.bits() - 1;
  bool GoesLeft = O.Stem == "rol";
  Operand Count = shiftCount(O, 1), Old = O.get(0),
          Left = GoesLeft ? Count : A.compute(Fn::Sub, U8, {}, Count),
          Result =
              A.rotateLeft(Old, A.compute(Fn::And, U8, Left, Int(Top)), O.Type);
  finishShift(O, Count, Result, A.bit(Result, GoesLeft ? 0 : Top),
              A.bit(A.compute(Fn::Xor, O.Type, Old, Result), Top), true);
  return true;
}

/// Where the upper half of a product or a dividend is.
static Register upperHalf(const Operands &O) {
  return O.fixed(O.Type == U8 ? "ah" : "dx", O.Type.Bytes);
}

static bool multiply(Operands &O) {
  if (!O.is({"mul", "imul"}))
    return false;
  Assembler &A = O.A;
  IntType Type{O.Type.Bytes, O.Stem == "imul"};
  A.requireOperands(1, Type.Signed ? 3 : 1);
  size_t Last = A.numOperands() - 1;
  Register Accumulator = O.fixed("ax", Type.Bytes);
  Operand Right = O.get(Last, Type),
          Left = Last ? O.get(Last - 1, Type)
                      : A.convert(O.get(Accumulator), Type),
          Exact = A.compute(Fn::Mul, U128, Left, Right),
          Low = A.convert(Exact, Type),
          Lost = A.compute(Fn::NotEqual, U128, Exact, Low);
  A.set(".carry", Lost);
  A.set(".overflow", Lost);
  O.undefineFlags({".zero", ".sign", ".low-byte"});
  if (Last) {
    O.set(0, Low);
  } else {
    O.set(Accumulator, Low);
    O.set(upperHalf(O),
          A.compute(Fn::ShiftRight, U128, Exact, Int(Type.bits())));
  }
  return true;
}

static bool divide(Operands &O) {
  if (!O.is({"div", "idiv"}))
    return false;
  Assembler &A = O.A;
  A.requireOperands(1);
  IntType Type{O.Type.Bytes, O.Stem == "idiv"},
      Double{uint8_t(2 * Type.Bytes), Type.Signed};
  Register Accumulator = O.fixed("ax", Type.Bytes);
  Operand Divisor = O.get(0, Type), Low = O.get(Accumulator),
          Dividend = A.concatenate(O.get(upperHalf(O)), Low, Type);
  A.trapIf(A.isZero(Divisor));
  Operand Quotient = A.compute(Fn::Div, Double, Dividend, Divisor);
  A.trapIf(
      A.compute(Fn::NotEqual, Double, Quotient, A.convert(Quotient, Type)));
  O.set(upperHalf(O), A.compute(Fn::Rem, Double, Dividend, Divisor));
  O.set(Accumulator, Quotient);
  O.undefineFlags({".carry", ".zero", ".sign", ".overflow", ".low-byte"});
  return true;
}

static bool testBit(Operands &O) {
  if (!O.is({"bt", "bts", "btr", "btc"}))
    return false;
  Assembler &A = O.A;
  A.requireOperands(2);
  Operand Given = O.get(1), Top = Int(O.Type.bits() - 1);
  // In memory, a larger number in a register would name another word.
  if (O.isMemory(0) && !Given.isConstant())
    A.trapIf(A.compute(Fn::Greater, O.Type, Given, Top));
  Fn Function = O.Stem == "bts"   ? Fn::Or
                : O.Stem == "btr" ? Fn::AndNot
                                  : Fn::Xor;
  Operand Mask = A.compute(Fn::ShiftLeft, O.Type, Int(1),
                           A.compute(Fn::And, O.Type, Given, Top)),
          Old = O.beginUpdate(Function, Mask);
  A.set(".carry", A.compute(Fn::NotEqual, O.Type,
                            A.compute(Fn::And, O.Type, Old, Mask), {}));
  O.undefineFlags({".sign", ".overflow", ".low-byte"});
  if (O.Stem != "bt")
    O.finishUpdate(A.compute(Function, O.Type, Old, Mask));
  return true;
}

bool x86::translateArithmetic(Operands &O) {
  return addOrSubtract(O) || logic(O) || shift(O) || rotate(O) || multiply(O) ||
         divide(O) || testBit(O);
}
