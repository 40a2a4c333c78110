// Writes one thread of an assembly litmus test.
#include "litmus/Writer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <map>
#include <stdexcept>

using namespace tmlower;
using namespace tmlower::litmus;

namespace {
class AssemblyWriter {
public:
  AssemblyWriter(const Execution &X, const std::vector<unsigned> &Events)
      : X(X), Events(Events), Target(*X.Language), Say(Target.Spelling) {}

  WrittenThread write() {
    for (unsigned I : Events) {
      const Event &E = X.Events[I];
      auto SharesBlock = [&](unsigned Other) {
        return E.Transaction == Event::None ||
               (Other >= Events.front() && Other <= Events.back() &&
                X.Events[Other].Transaction == E.Transaction);
      };
      if (!E.is(Tag::SingleInstruction) || E.is(Tag::Read))
        writeBranches(I);
      if (!SharesBlock(I - 1))
        begin();
      writeEvent(I);
      if (!SharesBlock(I + 1))
        end(E.TransactionFails);
    }
    if (HasGuards)
      emit("{0}:", End);
    return Result;
  }

private:
  template <typename... Ts>
  void emit(const std::string &Pattern, Ts... Values) {
    std::string Text = llvm::formatv(Pattern.c_str(), Values...);
    for (llvm::StringRef Each : llvm::split(Text, ';'))
      Result.Lines.push_back(Each.str());
  }

  std::string name(unsigned Register, bool Wide = false) const {
    return Say.Register(Register, Wide);
  }
  unsigned newRegister() {
    if (NextRegister > Say.NumRegisters)
      throw std::length_error("a thread needs more registers than there are");
    return NextRegister++;
  }
  std::string fact(unsigned Register, const std::string &Value) const {
    return Target.Dialects.back().RegisterName(name(Register, true)) + "=" +
           Value;
  }
  void expect(unsigned Register, int64_t Value) {
    Result.Final.push_back(fact(Register, std::to_string(Value)));
  }
  std::string newLabel() {
    return "L" + std::to_string(Events[0]) + "_" + std::to_string(NumLabels++);
  }

  void begin() {
    Flag = newRegister();
    Commit = newLabel();
    After = newLabel();
    Seen.clear();
    emit(Say.Begin, name(Flag), After);
  }

  void end(bool Fails) {
    // An abort resets the registers, so the transaction tests what it read.
    auto Test = [&](unsigned Read, const std::string &Otherwise) {
      emit(Say.SkipUnless, name(Registers[Read]), X.Events[Read].Value,
           Otherwise);
    };
    if (Fails) {
      for (unsigned Read : Seen)
        Test(Read, Commit);
      emit(Say.Cancel, name(Scratch));
    }
    if (Fails ||
        llvm::any_of(Seen, [&](unsigned I) { return X.Events[I].Guards; }))
      emit("{0}:", Commit);
    emit(Say.Commit);
    emit("{0}:", After);
    if (Fails)
      emit(Say.Status, name(Flag));
    expect(Flag, Fails ? Target.CancelStatus(1) : 1);
    for (unsigned Read : Seen)
      if (X.Events[Read].Guards && !Fails) {
        HasGuards = true;
        Test(Read, End);
      }
  }

  void writeBranches(unsigned To) {
    for (auto [From, Register] : Registers) {
      const Event &Read = X.Events[From];
      bool InSameBlock = Read.Transaction != Event::None &&
                         Read.Transaction == X.Events[To].Transaction;
      if (!X.Ctrl.has(From, To) || X.Ctrl.has(From, To - 1) ||
          (Read.TransactionFails && !InSameBlock))
        continue;
      std::string Label = !Read.Guards  ? newLabel()
                          : InSameBlock ? Commit
                                        : End;
      HasGuards |= Label == End;
      emit(Say.SkipUnless, name(Register), Read.Value, Label);
      if (!Read.Guards)
        emit("{0}:", Label);
    }
  }

  /// Adds to a register a zero that depends on each read with an edge to \p To.
  bool addZeros(const Relation &Edges, unsigned To, const std::string &Into,
                bool Wide) {
    bool Any = false;
    for (auto [From, Register] : Registers)
      if (Edges.has(From, To)) {
        emit(Say.Zero, name(Scratch), name(Register));
        emit(Say.Add, Into, name(Scratch, Wide));
        Any = true;
      }
    return Any;
  }

  std::string address(unsigned I) {
    const std::string &Place = X.LocationNames[X.Events[I].Location];
    if (Say.NamesLocations) {
      if (llvm::none_of(Registers,
                        [&](auto Read) { return X.Addr.has(Read.first, I); }))
        return "(" + Place + ")";
      unsigned Offset = newRegister();
      addZeros(X.Addr, I, name(Offset), false);
      return Place + "(" + name(Offset, true) + ")";
    }
    // A register that has gained a dependency must not be used again.
    unsigned &Register = Addresses[Place];
    bool Depends = llvm::any_of(
        Registers, [&](auto Read) { return X.Addr.has(Read.first, I); });
    unsigned Used = Depends ? 0 : Register;
    if (Used == 0)
      Result.Initial.push_back(fact(Used = newRegister(), Place));
    if (!addZeros(X.Addr, I, name(Used, true), true))
      Register = Used;
    return name(Used, true);
  }

  const Instruction &instructionAt(unsigned I) const {
    auto TagsAt = [&](unsigned At) {
      return X.Events[At].Tags.without({Tag::Read, Tag::Write, Tag::Fence});
    };
    const Event &E = X.Events[I];
    bool Swaps = E.is(Tag::SingleInstruction), Writes = E.is(Tag::Write);
    for (const Instruction &Each : Target.Instructions)
      if (Each.reads() == E.is(Tag::Read) &&
          Each.writes() == (Swaps || Writes) &&
          (Each.What == Instruction::Fence) == E.is(Tag::Fence) &&
          (Writes || Each.Tags == TagsAt(I)) &&
          (!Each.writes() || Each.WriteTags == TagsAt(I + Swaps)))
        return Each;
    throw std::logic_error("an event that no instruction makes");
  }

  void writeEvent(unsigned I) {
    const Event &E = X.Events[I];
    if (E.is(Tag::Fence))
      return emit("{0}", Say.Fence(instructionAt(I).Name));
    bool Swaps = E.is(Tag::SingleInstruction);
    if (Swaps && E.is(Tag::Write))
      return;
    std::string Where = address(I), Loaded = Say.ZeroRegister,
                Stored = name(Value);
    unsigned Register = 0;
    if (E.is(Tag::Read) && !E.is(Tag::NoReturn))
      Loaded = name(Register = newRegister());
    if (Swaps && Say.SwapsInPlace)
      Stored = Loaded;
    if (Swaps || E.is(Tag::Write)) {
      emit(Say.Set, Stored, X.Events[I + Swaps].Value);
      addZeros(X.Data, I + Swaps, Stored, false);
    }
    writeAccess(I, Loaded, Stored, Where);
    if (Register == 0)
      return;
    Registers[I] = Register;
    Seen.push_back(I);
    if (!E.TransactionFails)
      expect(Register, E.Value);
  }

  void writeAccess(unsigned I, const std::string &Loaded,
                   const std::string &Stored, const std::string &Where) {
    TestSpelling::Access Made{&instructionAt(I), Loaded, Stored, Where, "", ""};
    if (Made.Is->What == Instruction::StoreExclusive) {
      unsigned Failed = newRegister();
      Made.Status = name(Failed);
      Made.FreeLabel = newLabel();
      expect(Failed, 0);
      Registers[I] = Failed;
    }
    emit("{0}", Say.Instructions(Made));
  }

  static constexpr unsigned Value = 1, Scratch = 2;

  const Execution &X;
  const std::vector<unsigned> &Events;
  const Architecture &Target;
  const TestSpelling &Say;
  WrittenThread Result;
  unsigned NextRegister = 3, NumLabels = 0, Flag = 0;
  std::string End = newLabel(), Commit, After;
  bool HasGuards = false;
  /// By event: what it read, or its status.
  std::map<unsigned, unsigned> Registers;
  std::map<std::string, unsigned> Addresses;
  /// The reads of the present transaction.
  std::vector<unsigned> Seen;
};
} // namespace

WrittenThread litmus::writeAssemblyThread(const Execution &X,
                                          const std::vector<unsigned> &Events) {
  return AssemblyWriter(X, Events).write();
}
