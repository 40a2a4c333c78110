#include "litmus/Assembly.h"

#include "isa/Assembler.h"
#include "support/Spelling.h"

#include <deque>

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

namespace {
class Column : public isa::Assembler {
public:
  Column(Test &Owner, Thread &Own, StringRef InitialState, size_t &NumMicroOps)
      : Assembler(Own, {}), Owner(Owner), Own(Own), InitialState(InitialState),
        NumMicroOps(NumMicroOps) {}

  void addCell(Cursor In) {
    for (Cursor After = In; !After.peekWord().empty(); In = After) {
      Offset = After.offset();
      std::string Label = After.word("");
      if (!After.accept(":"))
        break;
      if (!Labels.try_emplace(Label, Own.Code.size()).second)
        fail("duplicate label '" + Label + "'");
      Own.Lines.push_back({true, Label});
    }
    if (!In.atEnd())
      addInstruction(In);
  }

  void resolveJumps() {
    for (const auto &[From, Label] : Jumps) {
      Offset = Own.Code[From].Offset;
      if (Own.Code[From].What == MicroOp::Call)
        fail("calls are not supported in a litmus test");
      auto Found = Labels.find(Label);
      if (Found == Labels.end())
        fail("there is no label '" + Label + "' in this thread");
      Own.Code[From].Target = Found->second;
    }
    // Nothing was called, so a return ends the thread.
    for (MicroOp &Each : Own.Code)
      if (Each.What == MicroOp::Return) {
        Each.What = MicroOp::Branch;
        Each.Target = Own.Code.size();
      }
  }

private:
  void addInstruction(Cursor In) {
    isa::Statement Parsed(In.rest(), Owner.Syntax->Prefix);
    begin(Parsed, In.offset());
    size_t Before = Own.Code.size();
    if (Parsed.Mnemonic.empty())
      fail("expected an instruction");
    if (!Owner.Syntax->Translate(*this)) {
      std::vector<std::string> Valid;
      for (StringRef Each : llvm::split(Owner.Syntax->Examples, ' '))
        Valid.push_back(Each.str());
      fail(unknownName("or unsupported instruction", Parsed.Mnemonic, Valid));
    }
    constexpr size_t MaxMicroOps = 1'000'000;
    if ((NumMicroOps += Own.Code.size() - Before) > MaxMicroOps)
      fail("the instructions are over the limit of a million computed values");
    Own.Lines.push_back({false, In.rest().rtrim().str()});
  }

  [[noreturn]] void fail(const std::string &Cause) const override {
    Owner.Source.fail(Offset, Cause);
  }
  Value addressOf(StringRef Location) override {
    return Value::address(Owner.locationNamed(Location, Offset));
  }
  bool isDeclared(StringRef Register) const override {
    return InitialState.contains(Register);
  }

  Test &Owner;
  Thread &Own;
  StringRef InitialState;
  /// In all the threads.
  size_t &NumMicroOps;
  std::map<std::string, unsigned> Labels;
};
} // namespace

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

void litmus::parseAssemblyThreads(Test &Result, Cursor In,
                                  StringRef InitialState) {
  for (Cursor Cell : takeRow(In)) {
    std::string Name = "P" + std::to_string(Result.Threads.size());
    if (!Cell.acceptWord(Name) || !Cell.atEnd())
      Cell.fail("expected '" + Name + "'");
    Result.addThread(Cell.offset());
  }
  size_t NumMicroOps = 0;
  std::deque<Column> Columns;
  for (Thread &Each : Result.Threads)
    Columns.emplace_back(Result, Each, InitialState, NumMicroOps);
  while (!In.atEnd()) {
    std::vector<Cursor> Cells = takeRow(In);
    if (Cells.size() != Columns.size())
      Cells[0].fail("this row has " + std::to_string(Cells.size()) +
                    " columns, but there are " +
                    std::to_string(Columns.size()) + " threads");
    for (auto [Each, Cell] : llvm::zip(Columns, Cells))
      Each.addCell(Cell);
  }
  for (Column &Each : Columns)
    Each.resolveJumps();
}
