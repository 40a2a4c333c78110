#include "litmus/Paths.h"

#include "litmus/AbortStatus.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;

namespace {
constexpr size_t MaxEvents = 512, MaxTerms = 100'000,
                 MaxBytesCopied = size_t(1) << 29;

/// A term, and the reads that it depends on even where they cancel out.
struct Tracked {
  unsigned Term;
  std::vector<unsigned> Reads = {};
};

size_t bytesOf(const std::vector<Tracked> &Registers) {
  size_t Bytes = 0;
  for (const Tracked &Each : Registers)
    Bytes += sizeof Each + Each.Reads.size() * sizeof(unsigned);
  return Bytes;
}

struct OpenTransaction {
  const Instruction *Begin;
  std::vector<Tracked> Registers;
  unsigned FirstStep;
};

struct State {
  Path Run;
  std::vector<Tracked> Registers;
  std::vector<unsigned> Ctrl;
  std::vector<OpenTransaction> Open;
  std::map<unsigned, unsigned> TimesTaken;
  unsigned Next = 0;
  int Reservation = -1, Transactions = 0;

  Tracked term(Term New) {
    Run.Terms.push_back(New);
    return {unsigned(Run.Terms.size() - 1)};
  }
  Tracked constant(Value Of) { return term({Term::Constant, Fn::Second, Of}); }
  Tracked get(Operand Of) {
    return Of.Register < 0 ? constant(Of.Constant) : Registers[Of.Register];
  }
  const Value *known(const Tracked &Of) const {
    return Run.Terms[Of.Term].What == Term::Constant ? &Run.Terms[Of.Term].A
                                                     : nullptr;
  }

  Tracked compute(Fn Function, const Tracked &A, const Tracked &B) {
    auto IsZero = [&](const Tracked &Of) {
      return known(Of) && *known(Of) == 0;
    };
    bool Cancels =
        A.Term == B.Term &&
        (Function == Fn::Xor || Function == Fn::Sub || Function >= Fn::Equal);
    Tracked Result = Function == Fn::Second ? Tracked{B.Term}
                     : known(A) && known(B)
                         ? constant(apply(Function, *known(A), *known(B)))
                     : Cancels ? constant(apply(Function, 0, 0))
                     : (Function == Fn::And || Function == Fn::Mul) &&
                             (IsZero(A) || IsZero(B))
                         ? constant(0)
                         : term({Term::Computed, Function, A.Term, B.Term});
    std::ranges::set_union(A.Reads, B.Reads, std::back_inserter(Result.Reads));
    return Result;
  }

  /// Roughly what a copy takes.
  size_t bytes() const {
    size_t Words = Ctrl.size() + Run.Conditions.size() + 12 * TimesTaken.size();
    for (const Path::Step &Each : Run.Steps)
      Words += Each.Addr.size() + Each.Data.size() + Each.Ctrl.size();
    size_t Saved = bytesOf(Registers);
    for (const OpenTransaction &Each : Open)
      Saved += bytesOf(Each.Registers);
    return sizeof(State) + Saved + Words * sizeof(unsigned) +
           Run.Terms.size() * sizeof(Term) +
           Run.Steps.size() * sizeof(Path::Step);
  }

  /// False if that is plainly impossible.
  bool assume(const Tracked &Condition, bool Holds) {
    if (const Value *Known = known(Condition))
      return (*Known != 0) == Holds;
    Run.Conditions.push_back(
        compute(Holds ? Fn::NotEqual : Fn::Equal, Condition, constant(0)).Term);
    return true;
  }
};

/// What the threads so far have taken of the limits.
struct Usage {
  size_t Events = 0, Terms = 0, BytesCopied = 0;
};

class Explorer {
public:
  Explorer(const Test &Owner, unsigned Index, const PathOptions &Options,
           Usage &Used)
      : Owner(Owner), Code(Owner.Threads[Index].Code), Index(Index),
        Options(Options), Used(Used), Before(Used) {}

  std::vector<Path> explore() {
    State &Start = Waiting.emplace_back();
    for (Value Each : Owner.Threads[Index].Initial)
      Start.Registers.push_back(Start.constant(Each));
    while (!Waiting.empty()) {
      State S = std::move(Waiting.back());
      Waiting.pop_back();
      while (S.Next < Code.size()) {
        const Instruction &Now = Code[S.Next++];
        execute(S, Now);
        Used.Events = std::max(Used.Events, Before.Events + S.Run.Steps.size());
        Used.Terms = std::max(Used.Terms, Before.Terms + S.Run.Terms.size());
        if (Used.Events > MaxEvents || Used.Terms > MaxTerms)
          fail(Now, "the test is over the limit of 512 events, or 100,000 "
                    "computed values");
      }
      if (S.Next == Code.size())
        finish(S, Path::Finished, Code.empty() ? 0 : Code.back().Offset);
    }
    return std::move(Paths);
  }

private:
  [[noreturn]] void fail(const Instruction &At,
                         const std::string &Cause) const {
    Owner.Source.fail(At.Offset, Cause);
  }

  /// All that can grow faster than the test's text is charged here.
  void charge(size_t Bytes) {
    if ((Used.BytesCopied += Bytes) > MaxBytesCopied)
      fail(Code[0],
           "the paths through the threads are over the limit of 512 MiB");
  }

  State copy(const State &S) {
    charge(S.bytes());
    return S;
  }

  static void stop(State &S) { S.Next = UINT32_MAX; }

  void finish(State &S, Path::Ending How, size_t Offset) {
    if (How == Path::Finished && !S.Open.empty())
      fail(*S.Open[0].Begin, "this transaction never commits");
    for (const Tracked &Each : S.Registers)
      S.Run.Registers.push_back(Each.Term);
    S.Run.End = How;
    S.Run.Offset = Offset;
    Paths.push_back(std::move(S.Run));
    stop(S);
  }

  void execute(State &S, const Instruction &I) {
    switch (I.What) {
    case Instruction::Compute:
      S.Registers[I.Result] = S.compute(I.Function, S.get(I.A), S.get(I.B));
      return;
    case Instruction::Branch:
      return branch(S, I);
    case Instruction::Fence:
      addStep(S, I.Tags | TagSet{Tag::Fence}, Event::None);
      return;
    case Instruction::Begin:
      return begin(S, I);
    case Instruction::Commit:
      if (S.Open.empty())
        fail(I, "this commit can be reached outside a transaction");
      S.Open.pop_back();
      return;
    case Instruction::Abort:
      return abort(S, I);
    case Instruction::Assert:
      S.Next = I.Target;
      return;
    case Instruction::Block:
      return stop(S);
    default:
      return chooseLocation(S, I);
    }
  }

  void branch(State &S, const Instruction &I) {
    Tracked Condition = S.compute(I.Function, S.get(I.A), S.get(I.B));
    for (unsigned Read : Condition.Reads)
      if (!llvm::is_contained(S.Ctrl, Read))
        S.Ctrl.push_back(Read);
    if (I.Target == S.Next)
      return;
    if (State Taken = copy(S); Taken.assume(Condition, true)) {
      Taken.Next = I.Target;
      if (I.Target < S.Next && ++Taken.TimesTaken[S.Next] > Options.Unroll)
        finish(Taken, Path::LoopCut, I.Offset);
      else
        Waiting.push_back(std::move(Taken));
    }
    if (!S.assume(Condition, false))
      stop(S);
  }

  void begin(State &S, const Instruction &I) {
    // Hardware may abort for no reason, and then leaves no trace.
    if (S.Open.empty() && Owner.Language != Arch::Cpp) {
      State &Aborted = Waiting.emplace_back(copy(S));
      Aborted.Registers[I.Result] =
          Aborted.constant(conflictStatus(Owner.Language));
      Aborted.Next = I.Target;
      Aborted.Reservation = -1;
      if (I.Target < S.Next && ++Aborted.TimesTaken[S.Next] > Options.Unroll)
        Waiting.pop_back();
    }
    S.Transactions += S.Open.empty();
    charge(bytesOf(S.Registers));
    S.Open.push_back({&I, S.Registers, unsigned(S.Run.Steps.size())});
  }

  /// Hardware aborts the outermost transaction, and C cancels the innermost.
  void abort(State &S, const Instruction &I) {
    if (S.Open.empty())
      return;
    // An abort can go backwards with no copy made.
    charge(S.bytes());
    bool InHardware = Owner.Language != Arch::Cpp;
    Tracked Code = S.get(I.B);
    if (!S.known(Code))
      fail(I, "an abort code that depends on a load is not supported");
    Value Status = cancelStatus(Owner.Language, *S.known(Code));
    OpenTransaction Undone = InHardware ? S.Open.front() : S.Open.back();
    S.Open.resize(InHardware ? 0 : S.Open.size() - 1);
    S.Registers = Undone.Registers;
    S.Next = Undone.Begin->Target;
    S.Reservation = -1;
    if (InHardware)
      S.Registers[Undone.Begin->Result] = S.constant(Status);
    if (S.Next <= unsigned(Undone.Begin - this->Code.data()) &&
        ++S.TimesTaken[S.Next] > Options.Unroll)
      return finish(S, Path::LoopCut, I.Offset);
    auto Steps = llvm::drop_begin(S.Run.Steps, Undone.FirstStep);
    if (!Options.KeepFailedTransactions || !S.Open.empty())
      return keepOnlyReads(S, Undone.FirstStep, InHardware);
    for (Path::Step &Each : Steps)
      Each.Happens.TransactionFails = true;
  }

  /// A step with no tags is no event. A read of an undone write takes its term.
  static void keepOnlyReads(State &S, unsigned First, bool InHardware) {
    std::map<int, unsigned> Written;
    for (Path::Step &Each : llvm::drop_begin(S.Run.Steps, First)) {
      Event &E = Each.Happens;
      if (E.is(Tag::Write))
        Written[E.Location] = Each.Carries;
      if (E.is(Tag::Read) && Written.contains(E.Location))
        S.Run.Terms[Each.Carries] = S.Run.Terms[Written[E.Location]];
      if (!E.is(Tag::Read) || Written.contains(E.Location))
        E.Tags = {};
      // Only a transaction that commits is a fence.
      if (InHardware)
        E.Transaction = Event::None;
    }
  }

  Path::Step &addStep(State &S, TagSet Tags, int Location,
                      const Tracked &Address = {}) const {
    Event New{S.Open.empty() ? Tags : Tags | S.Open[0].Begin->Tags, int(Index),
              Location};
    if (!S.Open.empty())
      New.Transaction = S.Transactions * Owner.Threads.size() + Index;
    return S.Run.Steps.emplace_back(
        Path::Step{New, 0, -1, Address.Reads, {}, S.Ctrl});
  }

  void chooseLocation(State &S, const Instruction &I) {
    Tracked Address = S.get(I.Address);
    if (const Value *Known = S.known(Address)) {
      int Location = Owner.locationAt(*Known);
      return Location < 0 ? finish(S, Path::BadAddress, I.Offset)
                          : access(S, I, Location, Address);
    }
    for (unsigned Location = 0; Location < Owner.Locations.size(); ++Location) {
      Tracked Matches =
          S.compute(Fn::Equal, Address, S.constant(addressOf(Location)));
      State There = copy(S);
      There.assume(Matches, true);
      access(There, I, Location, Address);
      Waiting.push_back(std::move(There));
      S.assume(Matches, false);
    }
    finish(S, Path::BadAddress, I.Offset);
  }

  Tracked read(State &S, TagSet Tags, int Location,
               const Tracked &Address) const {
    unsigned Step = S.Run.Steps.size();
    Tracked Loaded{S.term({Term::Read, Fn::Second, Step}).Term, {Step}};
    addStep(S, Tags | TagSet{Tag::Read}, Location, Address).Carries =
        Loaded.Term;
    return Loaded;
  }

  void write(State &S, const Instruction &I, int Location,
             const Tracked &Address, const Tracked &Stored,
             int PairedWith) const {
    Path::Step &New =
        addStep(S, I.WriteTags | TagSet{Tag::Write}, Location, Address);
    New.Carries = Stored.Term;
    New.Data = Stored.Reads;
    New.PairedWith = PairedWith;
  }

  void access(State &S, const Instruction &I, int Location,
              const Tracked &Address) {
    Tracked Given = S.get(I.B);
    int Here = S.Run.Steps.size();
    if (I.What == Instruction::Store) {
      write(S, I, Location, Address, Given, -1);
    } else if (I.What == Instruction::StoreExclusive) {
      int Reserved = std::exchange(S.Reservation, -1);
      if (Reserved >= 0 && S.Run.Steps[Reserved].Happens.Location == Location) {
        State &Stored = Waiting.emplace_back(copy(S));
        write(Stored, I, Location, Address, Given, Reserved);
        Stored.Registers[I.Result] = Stored.constant(0);
      }
      S.Registers[I.Result] = S.constant(1);
    } else if (I.What == Instruction::CompareExchange) {
      compareExchange(Waiting.emplace_back(copy(S)), I, Location, Address,
                      false);
      compareExchange(S, I, Location, Address, true);
    } else {
      Tracked Old = S.Registers[I.Result] = read(S, I.Tags, Location, Address);
      if (I.What == Instruction::Update)
        write(S, I, Location, Address, S.compute(I.Function, {Old.Term}, Given),
              Here);
      else if (I.Tags.has(Tag::Exclusive))
        S.Reservation = Here;
    }
  }

  void compareExchange(State &S, const Instruction &I, int Location,
                       const Tracked &Address, bool Succeeds) const {
    Tracked Expected = S.get(I.A), Given = S.get(I.B);
    int Here = S.Run.Steps.size();
    Tracked Old = S.Registers[I.Result] =
        read(S, Succeeds ? I.Tags : I.FailTags, Location, Address);
    if (Succeeds || !I.MayFail)
      S.assume(S.compute(Fn::Equal, Old, Expected), Succeeds);
    // x86 writes the old value back when the comparison fails.
    if (Succeeds || Owner.Language == Arch::X86)
      write(S, I, Location, Address, Succeeds ? Given : Tracked{Old.Term},
            Here);
    if (I.Success >= 0)
      S.Registers[I.Success] = {S.constant(Succeeds).Term, Old.Reads};
  }

  const Test &Owner;
  const std::vector<Instruction> &Code;
  unsigned Index;
  const PathOptions &Options;
  Usage &Used;
  const Usage Before;
  std::vector<State> Waiting;
  std::vector<Path> Paths;
};
} // namespace

std::vector<std::vector<Path>> litmus::pathsOf(const Test &Owner,
                                               const PathOptions &Options) {
  std::vector<std::vector<Path>> All;
  Usage Used;
  for (unsigned Thread = 0; Thread < Owner.Threads.size(); ++Thread)
    All.push_back(Explorer(Owner, Thread, Options, Used).explore());
  return All;
}
