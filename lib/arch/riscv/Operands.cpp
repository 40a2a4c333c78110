#include "arch/riscv/Operands.h"

#include "arch/Architecture.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::riscv;

std::string riscv::registerName(StringRef Text) {
  constexpr StringRef Conventional[] = {
      "zero", "ra", "sp", "gp", "tp",  "t0",  "t1", "t2", "s0", "s1", "a0",
      "a1",   "a2", "a3", "a4", "a5",  "a6",  "a7", "s2", "s3", "s4", "s5",
      "s6",   "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6"};
  if (isa::isSymbolicRegister(Text))
    return Text.str();
  size_t Number =
      llvm::find(Conventional,
                 Text.equals_insensitive("fp") ? "s0" : Text.lower()) -
      Conventional;
  if (Text.consume_front_insensitive("x") && Text.getAsInteger(10, Number))
    return "";
  return Number < std::size(Conventional) ? "x" + std::to_string(Number) : "";
}

std::string Operands::nameOf(StringRef Text) const {
  std::string Name = registerName(Text.trim());
  if (Name.empty())
    A.expected("a register", Text);
  return Name;
}

Operand Operands::valueOf(StringRef Text) {
  std::string Name = nameOf(Text);
  return Name == "x0" ? Operand() : A.get(Name);
}

void Operands::set(StringRef Register, Operand To) {
  if (std::string Name = nameOf(Register); Name != "x0")
    A.set(Name, To);
}

Int Operands::immediate(StringRef Text) const {
  Int Number = A.number(Text);
  if (Number < -2048 || Number > 2047)
    A.expected("a number from -2048 to 2047", Text);
  return Number;
}

Operand Operands::address(size_t Index, bool HasOffset) {
  A.requireOperands(Index + 1);
  auto [Offset, Base] = A.text(Index).split('(');
  Int Added = Offset.trim().empty() || Base.empty() ? 0 : immediate(Offset);
  if (!Base.consume_back(")") || (Added != 0 && !HasOffset))
    A.expected(HasOffset ? "an address" : "an address with no offset",
               A.text(Index));
  return Added ? A.compute(Fn::Add, U64, valueOf(Base), Added) : valueOf(Base);
}

const Instruction &riscv::described(const std::string &Name) {
  static const Architecture &Own = *architectureTitled("RISCV");
  return *Own.instructionNamed(Name);
}

std::string riscv::asInlineAssembly(const isa::Statement &S,
                                    InlineNames &Names) {
  std::string Name = S.Mnemonic;
  if (Name == "ret")
    return "j " + Names.ofLabel("");
  bool Jumps = Name == "j" || Name[0] == 'b';
  auto Written = [&](StringRef Text) {
    std::string Register = registerName(Text.trim());
    return Register.empty() || Register == "x0" ? Text.str()
                                                : Names.ofRegister(Register);
  };
  std::vector<std::string> Parts;
  for (auto [Index, Each] : llvm::enumerate(S.Operands)) {
    auto [Offset, Base] = Each.rtrim(')').split('(');
    Parts.push_back(Jumps && Index + 1 == S.Operands.size()
                        ? Names.ofLabel(Each)
                    : Base.empty() ? Written(Each)
                                   : Offset.str() + "(" + Written(Base) + ")");
  }
  if (size_t At = Name.find(".aq.rl"); At != std::string::npos)
    Name.erase(At + 3, 1);
  std::string Text = Name + " " + llvm::join(Parts, ",");
  // No processor has herd's annotated accesses, so a fence does their work.
  auto [Plain, Order] = StringRef(Name).split('.');
  if (Plain == "lr" || Plain == "sc" || Plain.starts_with("amo") ||
      !(Order.starts_with("aq") || Order.starts_with("rl")))
    return Text;
  return "fence rw,rw;" + Plain.str() + " " + llvm::join(Parts, ",") +
         ";fence rw,rw";
}
