#include "arch/power/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::power;

std::string power::registerName(StringRef Text) {
  if (isa::isSymbolicRegister(Text))
    return Text.str();
  unsigned Number;
  return Text.consume_front_insensitive("r") &&
                 !Text.getAsInteger(10, Number) && Number < 32
             ? "r" + std::to_string(Number)
             : "";
}

std::string Operands::nameOf(StringRef Text) const {
  std::string Name =
      registerName(A.From.IsCompiled ? "r" + Text.str() : Text.str());
  if (Name.empty())
    A.expected("a register", Text);
  return Name;
}

Operand Operands::getOrZero(size_t Index) {
  return A.text(Index) == "0" || nameOf(A.text(Index)) == "r0" ? Operand()
                                                               : get(Index);
}

void Operands::setResult(Operand To) {
  A.set(nameOf(A.text(0)), To);
  if (A.statement().Mnemonic.ends_with('.'))
    compare(0, S64, get(0), {});
}

unsigned Operands::field(size_t Index) const {
  StringRef Text = A.text(Index);
  Text.consume_front_insensitive("cr");
  return A.numberUpTo(Text, 7);
}

void Operands::compare(unsigned Field, IntType Type, Operand Left,
                       Operand Right) {
  for (auto [Bit, Function] :
       {std::pair(Less, Fn::Less), {Greater, Fn::Greater}, {Equal, Fn::Equal}})
    A.add({MicroOp::Compute, conditionBit(4 * Field + Bit), Function, Type,
           Left, Right});
  // It copies the summary overflow, which no instruction here can set.
  A.set(conditionBit(4 * Field + Summary), {});
}

void Operands::setField(unsigned Field, Operand Lt, Operand Gt, Operand Eq) {
  const Operand Bits[] = {Lt, Gt, Eq, {}};
  for (auto [Bit, To] : llvm::enumerate(Bits))
    A.set(conditionBit(4 * Field + Bit), To);
}

std::string power::asInlineAssembly(const isa::Statement &S,
                                    InlineNames &Names) {
  StringRef Name = StringRef(S.Mnemonic).rtrim("+-");
  bool Jumps = Name.starts_with("b"),
       Returns = Jumps && Name.consume_back("lr"),
       HasZeroBase = Name == "addi" || Name == "addis" || Name == "subi" ||
                     Name.starts_with("isel") ||
                     ((Name.starts_with("l") || Name.starts_with("st")) &&
                      Name.contains('x'));
  auto Written = [&](StringRef Text) {
    std::string Register = registerName(Text);
    return Register.empty() ? Text.str() : Names.ofRegister(Register);
  };
  std::vector<std::string> Parts;
  for (auto [Index, Each] : llvm::enumerate(S.Operands)) {
    auto [Before, Base] = Each.rtrim(')').split('(');
    Parts.push_back(
        Jumps && !Returns && Index + 1 == S.Operands.size()
            ? Names.ofLabel(Each)
        : HasZeroBase && Index == 1 && registerName(Each) == "r0" ? "0"
        : Base.empty() ? Written(Each)
                       : Before.str() + "(" + Written(Base.trim()) + ")");
  }
  if (Returns)
    Parts.push_back(Names.ofLabel(""));
  if (hasDisplacement(Name) && Parts.size() == 3)
    Parts = {Parts[0], Parts[1] + "(" + Parts[2] + ")"};
  if (Name == "mftexasru")
    return "mfspr " + Parts[0] + ",131";
  if (Parts.empty() && (Name == "tbegin." || Name == "tend."))
    Parts.emplace_back("0");
  return Name.str() + " " + llvm::join(Parts, ",");
}
