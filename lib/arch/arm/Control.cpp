// What AArch64's branches, barriers and system instructions do.
#include "arch/arm/Operands.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::arm;

static bool branch(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  if (Name == "b" || Name.starts_with("b.")) {
    std::optional<Operand> Holds =
        O.condition(Name == "b" ? "al" : Name.substr(2));
    if (!Holds)
      return false;
    A.requireOperands(1);
    A.branchIf(*Holds, A.text(0));
  } else if (Name == "cbz" || Name == "cbnz") {
    A.requireOperands(2);
    A.branchIf(A.compute(Name == "cbz" ? Fn::Equal : Fn::NotEqual, O.type(0),
                         O.get(0), {}),
               A.text(1));
  } else if (Name == "tbz" || Name == "tbnz") {
    A.requireOperands(3);
    Operand Bit = A.bit(O.get(0), O.immediateUpTo(1, O.type(0).bits() - 1));
    A.branchIf(Name == "tbz" ? A.isZero(Bit) : Bit, A.text(2));
  } else if (Name == "bl") {
    A.requireOperands(1);
    A.jump({MicroOp::Call}, A.text(0));
  } else if (Name == "ret") {
    A.requireOperands(0);
    A.returnIf(Int(1));
  } else {
    return false;
  }
  return true;
}

static void barrier(isa::Assembler &A, bool IsDsb) {
  constexpr Tag Kinds[2][3] = {{Tag::DmbFull, Tag::DmbLoad, Tag::DmbStore},
                               {Tag::DsbFull, Tag::DsbLoad, Tag::DsbStore}};
  A.requireOperands(1);
  std::string Lowered = A.text(0).lower();
  StringRef Option = Lowered;
  bool Shared = Option.consume_front("ish") || Option.consume_front("osh");
  int Strength = Option == (Shared ? "" : "sy") ? 0
                 : Option == "ld"               ? 1
                 : Option == "st"               ? 2
                                                : -1;
  if (Strength < 0)
    A.fail("the barrier option '" + A.text(0).str() + "' is not supported");
  A.fence(Kinds[IsDsb][Strength]);
}

static bool transaction(Operands &O, StringRef Name) {
  if (Name == "tstart") {
    O.A.requireOperands(1);
    int Status = O.A.registerNamed(".status");
    O.A.set(Status, {});
    O.A.beginTransaction(Status);
    O.set(0, Operand::in(Status));
  } else if (Name == "tcommit") {
    O.A.requireOperands(0);
    O.A.add({MicroOp::Commit});
  } else if (Name == "tcancel") {
    O.A.requireOperands(1);
    O.A.add({.What = MicroOp::Abort, .B = Int(O.immediateUpTo(0, 0xFFFF))});
  } else {
    return false;
  }
  return true;
}

static void systemRegister(Operands &O, bool Reads) {
  isa::Assembler &A = O.A;
  A.requireOperands(2);
  StringRef Which = A.text(Reads);
  if (Reads && A.From.IsCompiled && Which.equals_insensitive("tpidr_el0"))
    return O.set(0, A.get(".thread"));
  if (!Which.equals_insensitive("nzcv"))
    A.refuse(Which, "system registers");
  Operand Packed;
  for (auto [Index, Flag] : llvm::enumerate(Flags))
    if (Reads)
      Packed = A.compute(Fn::Or, U64, Packed,
                         O.shift("lsl", A.get(Flag), Int(31 - Index), U64));
    else
      A.set(Flag, A.bit(O.get(1, U64), 31 - Index));
  if (Reads)
    O.set(0, Packed);
}

/// These mean something only among the rest of a compiled program.
static bool compilersOwn(Operands &O, StringRef Name) {
  if (Name != "adr" && Name != "adrp")
    return llvm::is_contained<StringRef>({"bti", "paciasp", "autiasp"}, Name);
  O.set(0, O.immediate(1));
  return true;
}

bool arm::translateControl(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  if (Name == "dmb" || Name == "dsb") {
    barrier(A, Name == "dsb");
  } else if (Name == "isb") {
    A.requireOperands(0, A.numOperands() && A.text(0).equals_insensitive("sy"));
    A.fence(Tag::Isb);
  } else if (Name == "clrex") {
    A.add({MicroOp::DropReservation});
  } else if (Name == "mrs" || Name == "msr") {
    systemRegister(O, Name == "mrs");
  } else if (Name == "brk" || Name == "udf") {
    A.trapIf(Int(1));
  } else if (Name == "nop" || Name == "yield") {
    A.requireOperands(0);
  } else {
    return branch(O, Name) || transaction(O, Name) ||
           (A.From.IsCompiled && compilersOwn(O, Name));
  }
  return true;
}
