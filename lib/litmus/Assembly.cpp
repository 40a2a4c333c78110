#include "litmus/Assembly.h"

#include "support/Spelling.h"

#include "llvm/ADT/StringSwitch.h"

#include <deque>

using namespace tmlower;
using namespace tmlower::litmus;

static std::string nativeLabel(const std::string &Name) {
  return ".L%=_" + Name;
}

std::optional<Argument> Assembler::acceptRegister(Cursor &In,
                                                  const char *NativeModifier) {
  std::string Name = Syntax.RegisterName(In.peekWord().lower());
  if (Name.empty())
    return std::nullopt;
  In.word("");
  int Index = Into.registerNamed(Name);
  return Argument{Argument::Register,
                  {Index},
                  0,
                  Name,
                  std::string("%") + NativeModifier + "[r" +
                      std::to_string(Index) + "]"};
}

Argument Assembler::immediate(Value Number, const char *NativePrefix) {
  return {Argument::Immediate,
          {},
          Number,
          "",
          NativePrefix + std::to_string(Number)};
}

void Assembler::requireCount(size_t Count) const {
  if (Arguments.size() != Count)
    fail("'" + Mnemonic + "' is supported with " + std::to_string(Count) +
         " operands, not " + std::to_string(Arguments.size()));
}

const Argument &Assembler::argument(size_t Index, Argument::Kind Wanted) const {
  constexpr const char *Kinds[] = {"a register", "a number", "an address",
                                   "a name"};
  if (Index >= Arguments.size() || Arguments[Index].What != Wanted)
    fail("expected " + std::string(Kinds[Wanted]) + " among the operands of '" +
         Mnemonic + "'");
  return Arguments[Index];
}

Operand Assembler::value(size_t Index) const {
  if (Index < Arguments.size() && Arguments[Index].What == Argument::Immediate)
    return Operand::of(Arguments[Index].Constant);
  return {destination(Index)};
}

Operand Assembler::addressOf(const Argument &Memory) {
  Operand Sum = Operand::of(Memory.Constant);
  for (int Register : Memory.Registers) {
    compute(scratch("address"), Fn::Add, Sum, {Register});
    Sum = {scratch("address")};
  }
  return Sum;
}

void Assembler::add(Instruction New) {
  New.Offset = Offset;
  Into.Code.push_back(New);
}

void Assembler::addJump(Instruction New) {
  Jumps.push_back(
      {Into.Code.size(), argument(Arguments.size() - 1, Argument::Word).Text});
  Arguments.back().Native = nativeLabel(Jumps.back().Label);
  add(New);
}

bool Assembler::branchOnFlags(llvm::StringRef Condition) {
  auto Test = llvm::StringSwitch<std::optional<Fn>>(Condition)
                  .Cases("", "eq", "e", "z", Fn::Equal)
                  .Cases("ne", "nz", Fn::NotEqual)
                  .Cases("lt", "l", Fn::Less)
                  .Case("le", Fn::LessEqual)
                  .Cases("gt", "g", Fn::Greater)
                  .Case("ge", Fn::GreaterEqual)
                  .Default(std::nullopt);
  if (Test) {
    requireCount(1);
    addJump({Instruction::Branch, -1, *Test,
             Condition.empty() ? Operand() : Operand{scratch("flags")}});
  }
  return Test.has_value();
}

void Assembler::addCell(Cursor In) {
  std::string Word;
  while (true) {
    if (In.atEnd())
      return;
    Offset = In.offset();
    Word = In.word("an instruction");
    if (!In.accept(":"))
      break;
    if (!Labels.try_emplace(Word, Into.Code.size()).second)
      fail("duplicate label '" + Word + "'");
    Into.Assembly.push_back(nativeLabel(Word) + ":");
  }
  Locked = Syntax.Target == Arch::X86 &&
           llvm::StringRef(Word).equals_insensitive("lock");
  Mnemonic = llvm::StringRef(Locked ? In.word("an instruction") : Word).lower();
  Arguments.clear();
  while (!In.atEnd()) {
    if (!Arguments.empty())
      In.expect(",");
    Arguments.push_back(Syntax.ParseArgument(*this, In));
  }
  if (!Syntax.Translate(*this)) {
    std::vector<std::string> Valid;
    for (llvm::StringRef Each : llvm::split(Syntax.Examples, ' '))
      Valid.push_back(Each.str());
    fail(unknownName("or unsupported instruction", Mnemonic, Valid));
  }
  std::string Native = (Locked ? "lock " : "") + Mnemonic;
  for (const Argument &Each : Arguments)
    Native += (&Each == Arguments.data() ? " " : ",") + Each.Native;
  Into.Assembly.push_back(Native);
}

void Assembler::resolveLabels() {
  for (const auto &[From, Label] : Jumps) {
    auto Found = Labels.find(Label);
    if (Found == Labels.end())
      Owner.Source.fail(Into.Code[From].Offset,
                        "there is no label '" + Label + "' in this thread");
    Into.Code[From].Target = Found->second;
  }
}

/// The cells of the next row.
static std::vector<Cursor> takeRow(Cursor &In) {
  size_t Start = In.offset(), Length = In.rest().find(';');
  if (Length == llvm::StringRef::npos)
    In.fail("this row does not end with ';'");
  std::vector<Cursor> Cells;
  for (llvm::StringRef Cell : llvm::split(In.rest().take_front(Length), '|')) {
    Cells.push_back(In.part(Start, Start + Cell.size()));
    Start += Cell.size() + 1;
  }
  In.skip(Length + 1);
  return Cells;
}

void litmus::parseAssemblyThreads(Test &Result, const Dialect &Syntax,
                                  Cursor In) {
  for (Cursor Cell : takeRow(In)) {
    std::string Name = "P" + std::to_string(Result.Threads.size());
    if (!Cell.acceptWord(Name) || !Cell.atEnd())
      Cell.fail("expected '" + Name + "'");
    Result.addThread(Cell.offset());
  }
  std::deque<Assembler> Columns;
  for (Thread &Each : Result.Threads)
    Columns.emplace_back(Result, Each, Syntax);
  while (!In.atEnd()) {
    std::vector<Cursor> Cells = takeRow(In);
    if (Cells.size() != Columns.size())
      Cells[0].fail("this row has " + std::to_string(Cells.size()) +
                    " columns, but there are " +
                    std::to_string(Columns.size()) + " threads");
    for (auto [Column, Cell] : llvm::zip(Columns, Cells))
      Column.addCell(Cell);
  }
  for (Assembler &Each : Columns)
    Each.resolveLabels();
}
