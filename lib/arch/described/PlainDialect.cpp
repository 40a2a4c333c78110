#include "arch/described/PlainDialect.h"

#include "isa/Assembler.h"

#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using isa::Assembler, isa::Fn, isa::MicroOp, isa::Operand, llvm::StringRef;
using I = Instruction;

static constexpr unsigned NumRegisters = 1000;

static std::string registerName(StringRef Text) {
  unsigned Number;
  return Text.consume_front_insensitive("r") &&
                 !Text.getAsInteger(10, Number) && Number < NumRegisters
             ? "r" + std::to_string(Number)
             : "";
}

static int registerIn(Assembler &A, StringRef Text) {
  std::string Name = registerName(Text.trim());
  if (Name.empty())
    A.expected("a register", Text);
  return A.registerNamed(Name);
}

static Operand valueAt(Assembler &A, size_t Index) {
  StringRef Text = A.text(Index);
  return registerName(Text).empty() ? Operand(A.number(Text))
                                    : Operand::in(registerIn(A, Text));
}

static void access(Assembler &A, const Instruction &Own) {
  bool HasResult = Own.What != I::Store;
  A.requireOperands(HasResult + Own.writes() + 1);
  StringRef Address = A.text(A.numOperands() - 1);
  if (!Address.consume_front("[") || !Address.consume_back("]"))
    A.expected("an address such as [r3]", A.text(A.numOperands() - 1));
  Operand Result = A.addWithResult(
      {.What = Own.What == I::Swap             ? MicroOp::Update
               : Own.What == I::StoreExclusive ? MicroOp::StoreExclusive
               : Own.writes()                  ? MicroOp::Store
                                               : MicroOp::Load,
       .Type = isa::S32,
       .B = Own.writes() ? valueAt(A, HasResult) : Operand(),
       .Address = Operand::in(registerIn(A, Address)),
       .Tags = Own.Tags,
       .WriteTags = Own.WriteTags});
  if (HasResult)
    A.set(registerIn(A, A.text(0)),
          Own.Tags.has(Tag::NoReturn) ? Operand() : Result);
}

static void translateOwn(Assembler &A, const Instruction &Own) {
  if (Own.reads() || Own.writes())
    return access(A, Own);
  A.requireOperands(Own.What == I::Begin);
  if (Own.What == I::Begin)
    return A.beginTransaction(registerIn(A, A.text(0)));
  A.add({.What = Own.What == I::Fence ? MicroOp::Fence : MicroOp::Commit,
         .Tags = Own.Tags});
}

static bool translateShared(Assembler &A, StringRef Name) {
  if (Name == ".begin" || Name == ".commit") {
    translateOwn(A, {"", Name == ".begin" ? I::Begin : I::Commit});
  } else if (Name == ".cancel") {
    A.requireOperands(1);
    A.add({.What = MicroOp::Abort, .B = Int(A.numberUpTo(A.text(0), 255))});
  } else if (Name == ".set") {
    A.requireOperands(2);
    A.set(registerIn(A, A.text(0)), valueAt(A, 1));
  } else if (Name == ".add" || Name == ".xor") {
    A.requireOperands(3);
    Operand Left = valueAt(A, 1),
            Result = A.compute(Name == ".add" ? Fn::Add : Fn::Xor, isa::U64,
                               Left, valueAt(A, 2));
    A.set(registerIn(A, A.text(0)), Result);
  } else if (Name == ".beq" || Name == ".bne") {
    A.requireOperands(3);
    A.jump({MicroOp::Branch, -1, Name == ".beq" ? Fn::Equal : Fn::NotEqual,
            isa::U64, valueAt(A, 0), valueAt(A, 1)},
           A.text(2));
  } else {
    return false;
  }
  return true;
}

static std::string writeAccess(const TestSpelling::Access &Of) {
  std::string Result = Of.Is->reads() ? Of.Loaded : Of.Status;
  return llvm::formatv("{0} {1}{2}[{3}]", Of.Is->Name,
                       Result.empty() ? "" : Result + ",",
                       Of.Is->writes() ? Of.Stored + "," : "", Of.Address);
}

void tmlower::givePlainDialect(Architecture &Described) {
  auto NameOf = [&](I::Kind What, const char *Otherwise) -> std::string {
    const Instruction *Own = Described.instruction(What, {}, {});
    return Own ? Own->Name : Otherwise;
  };
  auto Translate = [&Described](Assembler &A) {
    const std::string &Name = A.statement().Mnemonic;
    const Instruction *Own = Described.instructionNamed(Name);
    if (Own)
      translateOwn(A, *Own);
    return Own || translateShared(A, Name);
  };
  std::string Examples = ".set .add .xor .beq .bne .begin .commit .cancel";
  for (const Instruction &Each : Described.Instructions)
    Examples += " " + Each.Name;
  const Architecture Defaults;
  Described.Dialects = {{registerName, Translate, nullptr, Examples}};
  Described.RegisterRank = Defaults.RegisterRank;
  Described.CancelStatus = Defaults.CancelStatus;
  Described.ConflictStatus = Defaults.ConflictStatus;
  Described.Spelling = {
      .Set = ".set {0},{1}",
      .Zero = ".xor {0},{1},{1}",
      .Add = ".add {0},{0},{1}",
      .SkipUnless = ".bne {0},{1},{2}",
      .Begin = NameOf(I::Begin, ".begin") + " r0;.bne r0,0,{1};.set {0},1",
      .Commit = NameOf(I::Commit, ".commit"),
      .Cancel = ".cancel 1",
      .Status = ".set {0},r0",
      .ZeroRegister = "r0",
      .NumRegisters = NumRegisters - 1,
      .Register = [](unsigned Number,
                     bool) { return "r" + std::to_string(Number); },
      .Instructions = writeAccess};
}
