// What RISC-V's integer instructions compute.
#include "arch/riscv/Operands.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::riscv;

namespace {
struct Binary {
  StringRef Name;
  Fn Function;
  bool IsSigned;
  /// Its other forms: with an immediate, and on words.
  StringRef WithImmediate;
  bool HasWordForm;
};

constexpr Binary Binaries[] = {{"add", Fn::Add, true, "addi", true},
                               {"sub", Fn::Sub, true, "", true},
                               {"and", Fn::And, false, "andi", false},
                               {"andn", Fn::AndNot, false, "", false},
                               {"or", Fn::Or, false, "ori", false},
                               {"xor", Fn::Xor, false, "xori", false},
                               {"sll", Fn::ShiftLeft, false, "slli", true},
                               {"srl", Fn::ShiftRight, false, "srli", true},
                               {"sra", Fn::ShiftRight, true, "srai", true},
                               {"slt", Fn::Less, true, "slti", false},
                               {"sltu", Fn::Less, false, "sltiu", false},
                               {"sgt", Fn::Greater, true, "", false},
                               {"sgtu", Fn::Greater, false, "", false},
                               {"min", Fn::Min, true, "", false},
                               {"minu", Fn::Min, false, "", false},
                               {"max", Fn::Max, true, "", false},
                               {"maxu", Fn::Max, false, "", false},
                               {"mul", Fn::Mul, true, "", true},
                               {"div", Fn::Div, true, "", true},
                               {"divu", Fn::Div, false, "", true},
                               {"rem", Fn::Rem, true, "", true},
                               {"remu", Fn::Rem, false, "", true}};
} // namespace

static Operand secondOperand(Operands &O, Fn Function, IntType Type,
                             bool IsImmediate) {
  isa::Assembler &A = O.A;
  if (Function != Fn::ShiftLeft && Function != Fn::ShiftRight)
    return IsImmediate ? O.immediate(A.text(2)) : O.get(2);
  return IsImmediate ? Operand(Int(A.numberUpTo(A.text(2), Type.bits() - 1)))
                     : A.compute(Fn::And, U64, O.get(2), Int(Type.bits() - 1));
}

static bool binary(Operands &O, StringRef Name) {
  bool OnWords = Name.consume_back("w");
  const Binary *Found = llvm::find_if(Binaries, [&](const Binary &Each) {
    return !Name.empty() && (Name == Each.Name || Name == Each.WithImmediate);
  });
  if (Found == std::end(Binaries) || (OnWords && !Found->HasWordForm))
    return false;
  isa::Assembler &A = O.A;
  A.requireOperands(3);
  IntType Type{uint8_t(OnWords ? 4 : 8), Found->IsSigned};
  Fn Function = Found->Function;
  Operand Right = secondOperand(O, Function, Type, Name != Found->Name),
          Result = A.compute(Function, Type, O.get(1), Right);
  // Division by zero does not trap.
  if (Function == Fn::Div || Function == Fn::Rem)
    Result =
        A.select(A.isZero(Right, Type),
                 Function == Fn::Div ? Operand(Int(-1)) : O.get(1), Result);
  O.setResult(OnWords ? A.convert(Result, S32) : Result);
  return true;
}

static bool unary(Operands &O, StringRef Name) {
  // Each applies its function to zero and the operand.
  constexpr std::tuple<StringRef, Fn, IntType> Forms[] = {
      {"mv", Fn::Second, U64},          {"neg", Fn::Sub, U64},
      {"negw", Fn::Sub, S32},           {"sext.b", Fn::Second, isa::S8},
      {"sext.h", Fn::Second, isa::S16}, {"sext.w", Fn::Second, S32},
      {"zext.b", Fn::Second, isa::U8},  {"zext.h", Fn::Second, isa::U16},
      {"zext.w", Fn::Second, U32},      {"seqz", Fn::Equal, U64},
      {"snez", Fn::NotEqual, U64},      {"sltz", Fn::Greater, S64},
      {"sgtz", Fn::Less, S64}};
  for (auto [Own, Function, Type] : Forms)
    if (Name == Own) {
      O.A.requireOperands(2);
      O.setResult(O.A.compute(Function, Type, {}, O.get(1)));
      return true;
    }
  return false;
}

bool riscv::translateArithmetic(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  if (Name == "mulh" || Name == "mulhu") {
    A.requireOperands(3);
    O.setResult(A.multiplyHigh(O.get(1), O.get(2), Name == "mulh" ? S64 : U64));
    return true;
  }
  if (Name != "li" && Name != "lui" && Name != "not")
    return binary(O, Name) || unary(O, Name);
  A.requireOperands(2);
  O.setResult(Name == "not" ? A.invert(O.get(1), U64)
              : Name == "li"
                  ? Operand(A.number(A.text(1)))
                  : S32.wrap(Int(A.numberUpTo(A.text(1), 0xFFFFF)) << 12));
  return true;
}
