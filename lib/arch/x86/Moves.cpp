// What x86's instructions that move, convert and exchange do.
#include "arch/x86/Operands.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::x86;
using isa::Assembler;

static bool move(Operands &O) {
  if (!O.is({"mov", "movabs", "lea", "bswap"}))
    return false;
  O.A.requireOperands(O.Stem == "bswap" ? 1 : 2);
  if (!O.Stem.starts_with("mov") && (O.isMemory(0) || O.Type.Bytes < 4))
    O.A.expected("a register of 32 or 64 bits",
                 O.A.text(O.A.numOperands() - 1));
  O.set(0, O.Stem == "lea"     ? O.address(1)
           : O.Stem == "bswap" ? O.A.reverse(O.get(0), 8, O.Type.bits())
                               : O.get(1));
  return true;
}

static bool extend(Operands &O, StringRef Name) {
  bool Signed = Name.consume_front("movs");
  if (!Signed && !Name.consume_front("movz"))
    return false;
  bool HasSizes = llvm::is_contained<StringRef>(
      {"bw", "bl", "bq", "wl", "wq", Signed ? "lq" : "wq"}, Name);
  if (!HasSizes && Name != "x")
    return false;
  O.A.requireOperands(2);
  if (O.isMemory(0) ||
      (!HasSizes && O.argument(1).What != Argument::InRegister))
    O.A.fail("this extension needs a register as its destination, and a source "
             "of a known size");
  O.setType(HasSizes ? Name.take_back() : "");
  unsigned Bytes = HasSizes ? 1 << StringRef("bwl").find(Name[0])
                            : O.argument(1).Base->Bytes;
  O.set(0, O.get(1, {uint8_t(Bytes), Signed}));
  return true;
}

static bool extendAccumulator(Operands &O, StringRef Name) {
  struct Entry {
    const char *Att, *Intel;
    uint8_t Bytes;
    bool IntoDx;
  };
  constexpr Entry Table[] = {
      {"cbtw", "cbw", 1, false},  {"cwtl", "cwde", 2, false},
      {"cltq", "cdqe", 4, false}, {"cwtd", "cwd", 2, true},
      {"cltd", "cdq", 4, true},   {"cqto", "cqo", 8, true}};
  for (auto [Att, Intel, Bytes, IntoDx] : Table) {
    unsigned Written = IntoDx ? Bytes : 2 * Bytes;
    if ((Name != Att && Name != Intel) ||
        (Written == 8 && O.In == Syntax::Intel))
      continue;
    O.A.requireOperands(0);
    O.set(O.fixed(IntoDx ? "dx" : "ax", Written),
          O.A.compute(Fn::ShiftRight, {Bytes, true},
                      O.get(O.fixed("ax", Bytes)), Int(IntoDx ? 64 : 0)));
    return true;
  }
  return false;
}

static bool conditional(Operands &O, StringRef Name) {
  bool Sets = Name.consume_front("set");
  if (!Sets && !Name.consume_front("cmov"))
    return false;
  StringRef Suffix = Sets ? "b" : "";
  std::optional<Operand> Holds = O.condition(Name);
  if (!Holds && !Sets && !Name.empty() &&
      StringRef("wlq").contains(Name.back())) {
    Suffix = Name.take_back();
    Holds = O.condition(Name.drop_back());
  }
  if (!Holds)
    return false;
  O.A.requireOperands(Sets ? 1 : 2);
  O.setType(Suffix);
  if (!Sets && O.isMemory(0))
    O.A.fail("a conditional move's destination is a register");
  O.set(0, Sets ? *Holds : O.A.select(*Holds, O.get(1), O.get(0)));
  return true;
}

static void requireLock(const Operands &O) {
  if (!O.A.statement().HasPrefix)
    O.A.fail("'" + O.Stem.str() + "' is supported only with 'lock'");
}

static bool exchange(Operands &O) {
  if (!O.is({"xchg", "xadd"}))
    return false;
  Assembler &A = O.A;
  A.requireOperands(2);
  if (O.Stem == "xadd") {
    requireLock(O);
    Operand Added = O.get(1), Old = O.beginUpdate(Fn::Add, Added);
    O.setFlags(A.sum(Fn::Add, O.Type, Old, Added));
    O.set(1, Old);
  } else if (O.isMemory(0) || O.isMemory(1) || A.statement().HasPrefix) {
    size_t InMemory = !O.isMemory(0);
    MicroOp New = O.locked(MicroOp::Update, InMemory);
    New.B = O.get(!InMemory);
    O.set(!InMemory, A.addWithResult(New));
  } else {
    Operand First = O.get(0), Second = O.get(1);
    O.set(0, Second);
    O.set(1, First);
  }
  return true;
}

/// A compare-exchange that succeeds leaves even the upper half alone.
static void setUnless(Operands &O, Operand Equal, const Register &Which,
                      Operand To) {
  Operand Before = O.A.convert(O.A.get(Which.Name), U64);
  O.set(Which, To);
  if (Which.Bytes == 4 && O.In == Syntax::Att)
    O.A.set(Which.Name, O.A.select(Equal, Before, O.A.get(Which.Name)));
}

static bool compareExchange(Operands &O) {
  if (!O.is({"cmpxchg"}))
    return false;
  O.A.requireOperands(2);
  requireLock(O);
  Register Accumulator = O.fixed("ax", O.Type.Bytes);
  MicroOp New = O.locked(MicroOp::CompareExchange, 0);
  New.A = O.get(Accumulator);
  New.B = O.get(1);
  Operand Old = O.A.addWithResult(New);
  O.setFlags(O.A.sum(Fn::Sub, O.Type, New.A, Old));
  setUnless(O, O.A.get(".zero"), Accumulator, Old);
  return true;
}

static bool compareExchangePair(Operands &O, StringRef Name) {
  if (Name != "cmpxchg8b" && (Name != "cmpxchg16b" || O.In == Syntax::Intel))
    return false;
  Assembler &A = O.A;
  A.requireOperands(1);
  O.Stem = Name;
  requireLock(O);
  IntType Half = Name == "cmpxchg8b" ? U32 : U64;
  O.Type = isa::unsignedOf(2 * Half.Bytes);
  auto Pair = [&](StringRef High, StringRef Low) {
    Operand Upper = O.get(O.fixed(High, Half.Bytes));
    return A.concatenate(Upper, O.get(O.fixed(Low, Half.Bytes)), Half);
  };
  MicroOp New = O.locked(MicroOp::CompareExchange, 0);
  New.A = Pair("dx", "ax");
  New.B = Pair("cx", "bx");
  Operand Old = A.addWithResult(New),
          Equal = A.compute(Fn::Equal, O.Type, Old, New.A);
  A.set(".zero", Equal);
  setUnless(O, Equal, O.fixed("ax", Half.Bytes), Old);
  setUnless(O, Equal, O.fixed("dx", Half.Bytes),
            A.compute(Fn::ShiftRight, U128, Old, Int(Half.bits())));
  return true;
}

bool x86::translateMove(Operands &O) {
  StringRef Name = O.A.statement().Mnemonic;
  return move(O) || extend(O, Name) || extendAccumulator(O, Name) ||
         conditional(O, Name) || exchange(O) || compareExchange(O) ||
         compareExchangePair(O, Name);
}
