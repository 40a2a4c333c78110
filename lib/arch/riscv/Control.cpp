// What RISC-V's branches, jumps and fences do.
#include "arch/riscv/Operands.h"

#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::riscv;

static bool branch(Operands &O, StringRef Name) {
  if (!Name.consume_front("b"))
    return false;
  bool WithZero = Name.consume_back("z"),
       IsUnsigned = !WithZero && Name.consume_back("u");
  auto Test = llvm::StringSwitch<std::optional<Fn>>(Name)
                  .Case("eq", Fn::Equal)
                  .Case("ne", Fn::NotEqual)
                  .Case("lt", Fn::Less)
                  .Case("le", Fn::LessEqual)
                  .Case("gt", Fn::Greater)
                  .Case("ge", Fn::GreaterEqual)
                  .Default(std::nullopt);
  if (!Test || (IsUnsigned && *Test <= Fn::NotEqual))
    return false;
  O.A.requireOperands(3 - WithZero);
  O.A.jump({MicroOp::Branch, -1, *Test, IsUnsigned ? U64 : S64, O.get(0),
            WithZero ? Operand() : O.get(1)},
           O.A.text(2 - WithZero));
  return true;
}

/// Of "iorw", only what is about memory.
static std::string orderedBy(const Operands &O, size_t Index) {
  std::string Given = O.A.text(Index).lower();
  StringRef Rest = Given;
  Rest.consume_front("i");
  Rest.consume_front("o");
  if (Given.empty() || (Given != "0" && !StringRef("rw").contains(Rest)))
    O.A.expected("some of the letters 'iorw'", O.A.text(Index));
  return Given == "0" ? "" : Rest.str();
}

static void fence(Operands &O, const std::string &Name) {
  O.A.add({.What = MicroOp::Fence, .Tags = described(Name).Tags});
}

bool riscv::translateControl(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  if (Name == "fence" && A.numOperands() > 0) {
    A.requireOperands(2);
    std::string Before = orderedBy(O, 0), After = orderedBy(O, 1);
    if (!Before.empty() && !After.empty())
      fence(O, "fence." + Before + "." + After);
    return true;
  }
  // Outlined code is called with its way back in t0.
  if (A.From.IsCompiled && (Name == "jal" || Name == "jr") &&
      A.text(0) == "t0") {
    Name == "jr" ? A.returnIf(Int(1)) : A.jump({MicroOp::Call}, A.text(1));
    return true;
  }
  if (Name == "j" || Name == "jal") {
    A.requireOperands(1);
    Name == "j" ? A.branchIf(Int(1), A.text(0))
                : A.jump({MicroOp::Call}, A.text(0));
    return true;
  }
  if (Name == "fence" || Name == "fence.tso")
    fence(O, Name == "fence" ? "fence.rw.rw" : "fence.tso");
  else if (Name == "ret")
    A.returnIf(Int(1));
  else if (Name == "unimp" || Name == "ebreak")
    A.trapIf(Int(1));
  // fence.i orders only the fetch of instructions.
  else if (Name != "nop" && Name != "fence.i" && Name != "pause")
    return branch(O, Name);
  A.requireOperands(0);
  return true;
}
