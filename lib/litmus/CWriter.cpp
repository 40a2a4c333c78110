// Writes one thread of a C litmus test.
#include "litmus/Writer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <map>
#include <utility>

using namespace tmlower;
using namespace tmlower::litmus;

static const char *orderIn(TagSet Tags) {
  constexpr std::pair<Tag, const char *> Orders[] = {
      {Tag::Relaxed, "memory_order_relaxed"},
      {Tag::Acquire, "memory_order_acquire"},
      {Tag::Release, "memory_order_release"},
      {Tag::AcqRel, "memory_order_acq_rel"},
      {Tag::SeqCst, "memory_order_seq_cst"}};
  for (auto [Order, Name] : Orders)
    if (Tags.has(Order))
      return Name;
  return nullptr;
}

static const char *orderOf(const Event &E) { return orderIn(E.Tags); }

namespace {
class CWriter {
public:
  CWriter(const Execution &X, const std::vector<unsigned> &Events)
      : X(X), Events(Events) {}

  WrittenThread write() {
    for (size_t First = 0, End; First < Events.size(); First = End) {
      int Block = X.Events[Events[First]].Transaction;
      for (End = First + 1; End < Events.size() && Block != Event::None &&
                            X.Events[Events[End]].Transaction == Block;)
        ++End;
      llvm::ArrayRef<unsigned> Run =
          llvm::ArrayRef(Events).slice(First, End - First);
      if (Block == Event::None)
        writeStatements(Run);
      else
        writeBlock(Run);
    }
    closeTo(1);
    std::vector<std::string> Head{"(" + parameters() + ") {"};
    for (unsigned I = 0; I < NumRegisters; ++I)
      Head.push_back("  int r" + std::to_string(I) + " = 0;");
    Result.Lines.insert(Result.Lines.begin(), Head.begin(), Head.end());
    Result.Lines.emplace_back("}");
    return Result;
  }

private:
  std::string parameters() const {
    std::map<int, bool> IsAtomic;
    for (unsigned I : Events)
      if (X.Events[I].Location != Event::None)
        IsAtomic[X.Events[I].Location] |= bool(orderOf(X.Events[I]));
    std::vector<std::string> All;
    for (auto [Location, Atomic] : IsAtomic)
      All.push_back((Atomic ? "atomic_int *" : "int *") +
                    X.LocationNames[Location]);
    return llvm::join(All, ", ");
  }

  void line(const std::string &Text) {
    Result.Lines.push_back(std::string(2 * Depth, ' ') + Text);
  }
  void open(const std::string &Head) {
    line(Head + " {");
    ++Depth;
  }
  void closeTo(unsigned Outer) {
    while (Depth > Outer) {
      --Depth;
      line("}");
    }
  }
  std::string newRegister() { return "r" + std::to_string(NumRegisters++); }
  void openGuards() {
    if (!Guards.empty())
      open("if (" + llvm::join(std::exchange(Guards, {}), " && ") + ")");
  }

  void writeBlock(llvm::ArrayRef<unsigned> Run) {
    openGuards();
    unsigned Outer = Depth;
    bool Fails = X.Events[Run[0]].TransactionFails;
    bool HasAtomics =
        llvm::any_of(Run, [&](unsigned I) { return orderOf(X.Events[I]); });
    constexpr const char *Heads[2][2] = {
        {"atomic", "atomic<acquire>"}, {"atomic<release>", "atomic<relaxed>"}};
    bool NoAcquire = X.Events[Run[0]].is(Tag::BlockNoAcquire),
         NoRelease = X.Events[Run[0]].is(Tag::BlockNoRelease);
    open(HasAtomics && !Fails && !NoAcquire && !NoRelease
             ? "synchronized"
             : Heads[NoAcquire][NoRelease]);
    Seen.clear();
    InnerGuards.clear();
    writeStatements(Run);
    closeTo(Outer + 1);
    Guards = InnerGuards;
    if (Fails) {
      // A cancel resets the registers, so the block tests what it read itself.
      std::string Committed = newRegister();
      Result.Final.push_back(Committed + "=0");
      line(Committed + " = 1;");
      line((Seen.empty() ? "" : "if (" + llvm::join(Seen, " && ") + ") ") +
           "__transaction_cancel;");
      Guards.assign(!Guards.empty(), Committed + " == 0");
    }
    closeTo(Outer);
  }

  void writeStatements(llvm::ArrayRef<unsigned> Run) {
    for (unsigned I : Run) {
      if (I > 0 && X.Rmw.has(I - 1, I))
        continue;
      openGuards();
      const Event &E = X.Events[I];
      if (E.is(Tag::Read) && !E.is(Tag::NoReturn))
        writeRead(I);
      else if (E.Compares)
        writeCompareExchange(I, newRegister());
      else
        line(expression(I) + ";");
    }
  }

  /// It leaves what it read in \p Register.
  void writeCompareExchange(unsigned I, const std::string &Register) {
    const Event &E = X.Events[I];
    bool Succeeds = X.Rmw.hasSuccessor(I);
    line(Register + " = " + std::to_string(Succeeds ? E.Value : NeverStored) +
         ";");
    line(llvm::formatv(
        "atomic_compare_exchange_strong_explicit({0}, &{1}, {2}, {3}, {4});",
        X.LocationNames[E.Location], Register,
        Succeeds ? X.Events[I + 1].Value : 0, orderIn({E.Compares->Success}),
        orderIn({E.Compares->Failure})));
  }

  void writeRead(unsigned I) {
    const Event &E = X.Events[I];
    std::string Register = newRegister(), Value = std::to_string(E.Value);
    if (E.Compares)
      writeCompareExchange(I, Register);
    else
      line(Register + " = " + expression(I) + ";");
    Registers[I] = Register;
    Seen.push_back(Register + " == " + Value);
    if (!E.TransactionFails)
      Result.Final.push_back(Register + "=" + Value);
    if (E.Guards) {
      Guards.push_back(Seen.back());
      InnerGuards.push_back(Seen.back());
    }
  }

  /// " + (r ^ r)" for each read that \p To depends on.
  std::string zeroFrom(const Relation &Edges, unsigned To) const {
    std::string Text;
    for (const auto &[From, Register] : Registers)
      if (Edges.has(From, To))
        Text += " + (" + Register + " ^ " + Register + ")";
    return Text;
  }

  std::string expression(unsigned I) {
    for (const auto &[From, Register] : Registers)
      if (!X.Events[From].Guards && X.Ctrl.has(From, I) &&
          !X.Ctrl.has(From, I - 1))
        line("if (" + Register + ") {}");
    const Event &E = X.Events[I];
    const char *Order = orderOf(E);
    if (E.is(Tag::Fence))
      return std::string("atomic_thread_fence(") + Order + ")";
    unsigned Write = I + X.Rmw.hasSuccessor(I);
    std::string Offset = zeroFrom(X.Addr, I),
                Place = X.LocationNames[E.Location] + Offset;
    std::string Value =
        std::to_string(X.Events[Write].Value) + zeroFrom(X.Data, Write);
    if (!Order)
      return (Offset.empty() ? "*" + Place : "*(" + Place + ")") +
             (E.is(Tag::Write) ? " = " + Value : "");
    if (!X.Events[Write].is(Tag::Write))
      return "atomic_load_explicit(" + Place + ", " + Order + ")";
    return (Write == I ? "atomic_store_explicit("
                       : "atomic_exchange_explicit(") +
           Place + ", " + Value + ", " + Order + ")";
  }

  const Execution &X;
  const std::vector<unsigned> &Events;
  WrittenThread Result;
  unsigned Depth = 1, NumRegisters = 0;
  std::map<unsigned, std::string> Registers;
  /// Conditions: those that the next statement must be under, those from the
  /// present block, and what that block has read.
  std::vector<std::string> Guards, InnerGuards, Seen;
};
} // namespace

WrittenThread litmus::writeCThread(const Execution &X,
                                   const std::vector<unsigned> &Events) {
  return CWriter(X, Events).write();
}
