#include "isa/Assembler.h"

using namespace tmlower;
using namespace tmlower::isa;
using llvm::StringRef;

void Assembler::begin(const Statement &S, size_t AtOffset) {
  Current = &S;
  Offset = AtOffset;
  ScratchInUse = 0;
}

void Assembler::refuse(StringRef What, const char *Topic) const {
  fail("'" + What.str() + "' needs " + Topic +
       ", which tmcheck does not model");
}

void Assembler::requireOperands(size_t Least, size_t Most) const {
  if (numOperands() < Least || numOperands() > Most)
    fail("'" + Current->Mnemonic + "' is supported with " +
         std::to_string(Least) +
         (Most > Least ? " to " + std::to_string(Most) : "") +
         " operands, not " + std::to_string(numOperands()));
}

StringRef Assembler::text(size_t Index) const {
  if (Index >= numOperands())
    fail("'" + Current->Mnemonic + "' needs more operands");
  return Current->Operands[Index];
}

void Assembler::expected(const char *What, StringRef Found) const {
  fail(std::string("expected ") + What + " among the operands of '" +
       Current->Mnemonic + "', not '" + Found.str() + "'");
}

Int Assembler::number(StringRef Text) const {
  std::optional<Int> Number = parseNumber(Text.trim());
  if (!Number)
    expected("a number that fits in 64 bits", Text);
  return *Number;
}

unsigned Assembler::numberUpTo(StringRef Text, unsigned Most) const {
  Int Number = number(Text);
  if (Number < 0 || Number > Most)
    expected(("a number from 0 to " + std::to_string(Most)).c_str(), Text);
  return Number;
}

void Assembler::add(MicroOp New) {
  New.Offset = Offset;
  Into.Code.push_back(std::move(New));
}

Operand Assembler::addWithResult(MicroOp New) {
  if (ScratchInUse == Scratch.size())
    Scratch.push_back(Into.newRegister({".scratch"}));
  Operand Result = Operand::in(New.Result = Scratch[ScratchInUse++]);
  add(std::move(New));
  return Result;
}

void Assembler::jump(MicroOp New, StringRef To) {
  Jumps.push_back({Into.Code.size(), To.str()});
  add(std::move(New));
}

void Assembler::beginTransaction(int Status) {
  add({.What = MicroOp::Begin,
       .Result = Status,
       .Target = unsigned(Into.Code.size() + 1)});
}

void Assembler::set(int Register, Operand To, IntType Type) {
  add({MicroOp::Compute, Register, Fn::Second, Type, {}, To});
}

Operand Assembler::compute(Fn Function, IntType Type, Operand A, Operand B) {
  if (A.isConstant() && B.isConstant())
    return apply(Function, Type, A.Constant, B.Constant);
  return addWithResult({MicroOp::Compute, -1, Function, Type, A, B});
}

Operand Assembler::select(Operand Condition, Operand A, Operand B, bool Picks) {
  return addWithResult({.What = MicroOp::Select,
                        .A = A,
                        .B = B,
                        .Condition = Condition,
                        .Picks = Picks});
}

Operand Assembler::bit(Operand Of, unsigned Number) {
  return compute(Fn::NotEqual, U128,
                 compute(Fn::And, U128, Of, Int(1) << Number), {});
}

Operand Assembler::merge(Operand Old, Operand New, Int Mask) {
  Operand Kept = compute(Fn::And, U64, Old, ~Mask);
  return compute(Fn::Or, U64, Kept, compute(Fn::And, U64, New, Mask));
}

Operand Assembler::concatenate(Operand High, Operand Low, IntType Half) {
  return compute(Fn::Concatenate, unsignedOf(2 * Half.Bytes), High, Low);
}

Operand Assembler::rotateLeft(Operand Of, Operand Count, IntType Type) {
  Operand Raised = compute(Fn::ShiftLeft, Type, Of, Count),
          Rest = compute(Fn::Sub, Type, Int(Type.bits()), Count);
  return compute(Fn::Or, Type, Raised, compute(Fn::ShiftRight, Type, Of, Rest));
}

Operand Assembler::reverse(Operand Of, unsigned Unit, unsigned Within) {
  for (unsigned Width = Unit; Width < Within; Width *= 2) {
    // The lower part of every pair of parts.
    Int Lower = lowBits(64) / (lowBits(Width) + 2);
    Operand Raised = compute(Fn::ShiftLeft, U64, Of, Int(Width));
    Of = merge(Raised, compute(Fn::ShiftRight, U64, Of, Int(Width)), Lower);
  }
  return Of;
}

Operand Assembler::multiplyHigh(Operand A, Operand B, IntType Type) {
  A = convert(A, Type);
  Operand Product = compute(Fn::Mul, U128, A, convert(B, Type));
  return convert(compute(Fn::ShiftRight, U128, Product, Int(Type.bits())),
                 Type);
}

Assembler::Sum Assembler::sum(Fn Function, IntType Type, Operand A, Operand B,
                              Operand CarryIn) {
  bool HasCarry = !CarryIn.isConstant() || CarryIn.Constant != 0;
  auto Total = [&](IntType In, Operand Left, Operand Right) {
    Operand Both = compute(Function, In, Left, Right);
    return HasCarry ? compute(Function, In, Both, CarryIn) : Both;
  };
  Sum Made{Total(Type, A, B), {}, {}, {}, {}};
  Made.Negative = compute(Fn::Less, Type.asSigned(), Made.Result, {});
  // Two addresses can be compared where they cannot be subtracted.
  if (Function == Fn::Sub && !HasCarry) {
    Made.Zero = compute(Fn::Equal, Type, A, B);
    Made.Carry = compute(Fn::Less, Type, A, B);
    Made.Overflow = compute(Fn::Xor, U8, Made.Negative,
                            compute(Fn::Less, Type.asSigned(), A, B));
    return Made;
  }
  auto Wraps = [&](IntType As) {
    Operand Left = convert(A, As), Exact = Total(S128, Left, convert(B, As));
    return compute(Fn::NotEqual, S128, Exact, convert(Made.Result, As));
  };
  Made.Zero = isZero(Made.Result, Type);
  Made.Carry = Wraps(Type);
  Made.Overflow = Wraps(Type.asSigned());
  return Made;
}
