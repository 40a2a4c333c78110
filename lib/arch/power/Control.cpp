// What Power's branches, barriers, transactions and instructions on the
// condition register do.
#include "arch/power/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::power;

static Operand countDown(isa::Assembler &A, bool ToZero) {
  A.set(".count", A.compute(Fn::Sub, U64, A.get(".count"), Int(1)));
  return A.compute(ToZero ? Fn::Equal : Fn::NotEqual, U64, A.get(".count"), {});
}

/// The condition of a branch, from its \p Count operands before the target.
static std::optional<Operand> branchCondition(Operands &O, StringRef Code,
                                              size_t Count) {
  constexpr const char *Codes[][2] = {
      {"lt", "ge"}, {"gt", "le"}, {"eq", "ne"}, {"so", "ns"}};
  auto Test = [&](unsigned Bit, bool Wanted) {
    return Wanted ? O.condition(Bit) : O.A.isZero(O.condition(Bit));
  };
  if (Code.empty() && Count == 0)
    return Int(1);
  if ((Code == "dnz" || Code == "dz") && Count == 0)
    return countDown(O.A, Code == "dz");
  if ((Code == "t" || Code == "f") && Count == 1)
    return Test(O.immediateUpTo(0, 31), Code == "t");
  if (Code == "c" && Count >= 2) {
    unsigned Options = O.immediateUpTo(0, 31);
    Operand Counted = Options & 4 ? Int(1) : countDown(O.A, Options & 2);
    return Options & 16
               ? Counted
               : O.A.compute(Fn::And, U8, Counted,
                             Test(O.immediateUpTo(1, 31), Options & 8));
  }
  for (auto [Bit, Pair] : llvm::enumerate(Codes))
    if ((Code == Pair[0] || Code == Pair[1]) && Count <= 1)
      return Test(4 * (Count ? O.field(0) : 0) + Bit, Code == Pair[0]);
  return std::nullopt;
}

static bool branch(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  Name = Name.rtrim("+-");
  if (Name == "bl") {
    A.requireOperands(1);
    A.jump({MicroOp::Call}, A.text(0));
    return true;
  }
  if (!Name.consume_front("b"))
    return false;
  bool Returns = Name.consume_back("lr");
  size_t Count = A.numOperands() - (!Returns && A.numOperands() > 0);
  std::optional<Operand> Holds = branchCondition(O, Name, Count);
  if (Holds && Returns)
    A.returnIf(*Holds);
  else if (Holds)
    A.branchIf(*Holds, A.text(Count));
  return Holds.has_value();
}

static bool compare(Operands &O, StringRef Name) {
  if (!Name.consume_front("cmp"))
    return false;
  bool Signed = !Name.consume_front("l"), Immediate = Name.consume_back("i");
  if (Name != "w" && Name != "d")
    return false;
  O.A.requireOperands(2, 3);
  size_t First = O.A.numOperands() - 2;
  O.compare(First ? O.field(0) : 0, {uint8_t(Name == "w" ? 4 : 8), Signed},
            O.get(First),
            Immediate ? O.immediate(First + 1) : O.get(First + 1));
  return true;
}

static bool select(Operands &O, StringRef Name) {
  if (Name == "setb") {
    O.A.requireOperands(2);
    unsigned First = 4 * O.field(1);
    O.setResult(O.A.select(O.condition(First + Less), Int(-1),
                           O.condition(First + Greater)));
    return true;
  }
  if (llvm::is_contained<StringRef>({"setbc", "setbcr", "setnbc", "setnbcr"},
                                    Name)) {
    O.A.requireOperands(2);
    Operand Bit = O.A.compute(Name.ends_with("r") ? Fn::Equal : Fn::NotEqual,
                              U64, O.condition(O.immediateUpTo(1, 31)), {});
    O.setResult(Name.contains('n') ? O.A.compute(Fn::Sub, U64, {}, Bit) : Bit);
    return true;
  }
  if (!Name.consume_front("isel") ||
      !llvm::is_contained<StringRef>({"", "lt", "gt", "eq"}, Name))
    return false;
  O.A.requireOperands(Name.empty() ? 4 : 3);
  unsigned Bit = Name.empty()   ? O.immediateUpTo(3, 31)
                 : Name == "lt" ? Less
                 : Name == "gt" ? Greater
                                : Equal;
  O.setResult(O.A.select(O.condition(Bit), O.getOrZero(1), O.get(2)));
  return true;
}

static bool conditionLogic(Operands &O, StringRef Name) {
  struct Entry {
    const char *Name;
    unsigned Sources;
    Fn Function;
    bool Negates = false;
  };
  constexpr Entry Table[] = {
      {"crclr", 0, Fn::Xor},      {"crset", 0, Fn::Xor, true},
      {"crmove", 1, Fn::Or},      {"crnot", 1, Fn::Or, true},
      {"crand", 2, Fn::And},      {"crnand", 2, Fn::And, true},
      {"cror", 2, Fn::Or},        {"crnor", 2, Fn::Or, true},
      {"crxor", 2, Fn::Xor},      {"creqv", 2, Fn::Xor, true},
      {"crandc", 2, Fn::Greater}, {"crorc", 2, Fn::GreaterEqual}};
  const Entry *Found = llvm::find_if(
      Table, [&](const Entry &Each) { return Name == Each.Name; });
  if (Found == std::end(Table))
    return false;
  O.A.requireOperands(1 + Found->Sources);
  auto Source = [&](size_t Index) {
    return Found->Sources ? O.condition(O.immediateUpTo(Index, 31)) : Operand();
  };
  Operand Result =
      O.A.compute(Found->Function, U8, Source(1), Source(Found->Sources));
  O.A.set(O.conditionBit(O.immediateUpTo(0, 31)),
          Found->Negates ? O.A.isZero(Result) : Result);
  return true;
}

static bool moveConditions(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  if (Name == "mcrf") {
    A.requireOperands(2);
    for (unsigned Bit = 0; Bit < 4; ++Bit)
      A.set(O.conditionBit(4 * O.field(0) + Bit),
            O.condition(4 * O.field(1) + Bit));
    return true;
  }
  bool Reads = Name == "mfcr" || Name == "mfocrf",
       Whole = Name == "mfcr" || Name == "mtcr";
  if (!Reads && !Whole && Name != "mtocrf" && Name != "mtcrf")
    return false;
  A.requireOperands(Whole ? 1 : 2);
  unsigned Fields = Whole ? 0xFF : O.immediateUpTo(Reads, 0xFF);
  Operand Packed;
  for (unsigned Bit = 0; Bit < 32; ++Bit) {
    if (!(Fields & 0x80 >> Bit / 4))
      continue;
    if (Reads)
      Packed = A.compute(
          Fn::Or, U64, Packed,
          A.compute(Fn::ShiftLeft, U64, O.condition(Bit), Int(31 - Bit)));
    else
      A.set(O.conditionBit(Bit), A.bit(O.get(!Whole), 31 - Bit));
  }
  if (Reads)
    O.setResult(Packed);
  return true;
}

static bool moveSpecial(Operands &O, StringRef Name) {
  bool Reads = Name.consume_front("mf");
  if (!Reads && !Name.consume_front("mt"))
    return false;
  const char *Special = Name == "ctr"                         ? ".count"
                        : Name == "lr" && O.A.From.IsCompiled ? ".link"
                        : Name == "texasru" && Reads          ? ".texasru"
                                                              : nullptr;
  if (!Special)
    return false;
  O.A.requireOperands(1);
  if (Reads)
    O.setResult(O.A.get(Special));
  else
    O.A.set(Special, O.get(0));
  return true;
}

static bool transaction(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  // LLVM prints these without their dots.
  if (!Name.consume_back(".") && !A.From.IsCompiled)
    return false;
  if (Name == "tabort") {
    A.requireOperands(1);
    A.add({.What = MicroOp::Abort, .B = O.get(0)});
    // CR0 gets the state before it, which is not transactional if we get here.
    O.setField(0, {}, {}, {});
    return true;
  }
  if (Name != "tbegin" && Name != "tend")
    return false;
  // The other forms are for rollback-only and nested transactions.
  A.requireOperands(0, 1);
  if (A.numOperands())
    O.immediateUpTo(0, 0);
  if (Name == "tend") {
    A.add({MicroOp::Commit});
    O.setField(0, {}, Int(1), {});
    return true;
  }
  constexpr Int Started = 1 << 8;
  int Status = A.registerNamed(".status");
  A.set(Status, Started);
  A.beginTransaction(Status);
  Operand Failed = A.compute(Fn::NotEqual, U64, Operand::in(Status), Started);
  A.set(".texasru", A.select(Failed, Operand::in(Status), A.get(".texasru")));
  O.setField(0, Failed, {}, Failed);
  return true;
}

bool power::translateControl(Operands &O, StringRef Name) {
  auto Fence = llvm::StringSwitch<std::optional<Tag>>(Name)
                   .Case("sync", Tag::Sync)
                   .Case("hwsync", Tag::Sync)
                   .Case("lwsync", Tag::LwSync)
                   .Case("isync", Tag::ISync)
                   .Case("eieio", Tag::Eieio)
                   .Default(std::nullopt);
  if (!Fence && Name != "nop" && Name != "trap")
    return branch(O, Name) || compare(O, Name) || select(O, Name) ||
           conditionLogic(O, Name) || moveConditions(O, Name) ||
           moveSpecial(O, Name) || transaction(O, Name);
  O.A.requireOperands(0);
  if (Fence)
    O.A.fence(*Fence);
  else if (Name == "trap")
    O.A.trapIf(Int(1));
  return true;
}
