// What x86's jumps, fences, transactions and instructions on the stack do.
#include "arch/x86/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::x86;
using isa::Assembler;

static void moveStack(Assembler &A, Int Bytes) {
  A.set("rsp", A.compute(Fn::Add, U64, A.get("rsp"), Bytes));
}

static Operand pop(Assembler &A) {
  Operand Top =
      A.addWithResult({.What = MicroOp::Load, .Address = A.get("rsp")});
  moveStack(A, 8);
  return Top;
}

static bool useStack(Operands &O, StringRef Name) {
  Assembler &A = O.A;
  if (!llvm::is_contained<StringRef>(
          {"push", "pushq", "pop", "popq", "leave", "call", "callq"}, Name))
    return false;
  if (!A.From.IsCompiled)
    A.refuse(Name, "a stack");
  O.Type = U64;
  if (Name.starts_with("call")) {
    moveStack(A, -8);
    A.jump({MicroOp::Call}, A.text(0));
  } else if (Name == "leave") {
    A.set("rsp", A.get("rbp"));
    A.set("rbp", pop(A));
  } else if (Name.starts_with("pop")) {
    O.set(0, pop(A));
  } else {
    Operand Pushed = O.get(0);
    moveStack(A, -8);
    A.add({.What = MicroOp::Store, .B = Pushed, .Address = A.get("rsp")});
  }
  return true;
}

static bool withoutOperands(Assembler &A, StringRef Name) {
  auto Fence = llvm::StringSwitch<std::optional<Tag>>(Name)
                   .Case("mfence", Tag::MFence)
                   .Case("lfence", Tag::LFence)
                   .Case("sfence", Tag::SFence)
                   .Default(std::nullopt);
  if (Fence) {
    A.fence(*Fence);
  } else if (Name == "ret" || Name == "retq") {
    if (A.From.IsCompiled)
      moveStack(A, 8);
    A.returnIf(Int(1));
  } else if (Name == "xend") {
    A.add({MicroOp::Commit});
  } else if (Name == "ud2") {
    A.trapIf(Int(1));
  } else if (Name == "stc" || Name == "clc" || Name == "cmc") {
    A.set(".carry",
          Name == "cmc" ? A.isZero(A.get(".carry")) : Int(Name == "stc"));
  } else if (Name != "pause" && Name != "endbr64") {
    return false;
  }
  A.requireOperands(0);
  return true;
}

bool x86::translateControl(Operands &O) {
  Assembler &A = O.A;
  StringRef Name = A.statement().Mnemonic;
  if (Name == "xbegin") {
    A.requireOperands(1);
    A.jump({MicroOp::Begin, A.registerNamed(O.fixed("ax", 4).Name)}, A.text(0));
  } else if (Name == "xabort") {
    A.requireOperands(1);
    A.add(
        {.What = MicroOp::Abort, .B = U8.wrap(A.number(A.text(0).ltrim('$')))});
  } else if (jumps(Name)) {
    std::optional<Operand> Holds =
        Name == "jmp" ? Operand(Int(1)) : O.condition(Name.drop_front());
    if (!Holds)
      return false;
    A.requireOperands(1);
    A.branchIf(*Holds, A.text(0));
  } else {
    return llvm::is_contained<StringRef>({"nop", "nopw", "nopl"}, Name) ||
           withoutOperands(A, Name) || useStack(O, Name);
  }
  return true;
}
