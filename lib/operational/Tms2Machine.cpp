// Two repairs make the printed rules agree with the paper's prose: a thread's
// view moves past every snapshot that it read, releasing or not, and past the
// one that it wrote. An abort has no effect, so it is left out.
#include "operational/Tms2Machine.h"

#include "operational/ViewAssertions.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;
using namespace tmlower::operational;
using State = Tms2State;

static bool acquires(TagSet Tags) {
  return Tags.has(Tag::Acquire) || Tags.has(Tag::AcqRel) ||
         Tags.has(Tag::SeqCst);
}
static bool releases(TagSet Tags) {
  return Tags.has(Tag::Release) || Tags.has(Tag::AcqRel) ||
         Tags.has(Tag::SeqCst);
}

namespace {
class Machine {
public:
  explicit Machine(const Test &Run)
      : Run(Run), IsTransactional(Run.Locations.size()) {
    if (!Run.Language->isSource())
      Run.Source.fail(0, "TMS2-RA needs a C test");
    classifyLocations();
  }

  Exploration explore() {
    constexpr size_t MaxStates = 500'000;
    State Start;
    Start.Snapshots.emplace_back();
    for (const Location &Each : Run.Locations) {
      Start.Writes.push_back({{Each.Initial[0]}});
      Start.Snapshots[0].Memory.push_back(Each.Initial[0]);
    }
    for (const Thread &Each : Run.Threads) {
      Start.Threads.push_back({0, {}, ClientView(Run.Locations.size())});
      for (const isa::Register &Own : Each.Registers)
        Start.Threads.back().Registers.push_back(Own.Initial);
    }
    reach(Start);
    for (; Current < Visits.size() && Result.Refutation.empty(); ++Current) {
      if (!(Result.Complete = Visits.size() < MaxStates))
        break;
      expand(*Visits[Current].Reached);
    }
    Result.NumStates = Visits.size();
    return Result;
  }

private:
  struct Visit {
    const State *Reached;
    size_t From;
    std::pair<unsigned, size_t> Step;
  };

  void classifyLocations() {
    std::vector<bool> IsClients(Run.Locations.size());
    for (const Thread &Each : Run.Threads) {
      unsigned Depth = 0;
      for (const MicroOp &I : Each.Code) {
        Depth += (I.What == MicroOp::Begin) - (I.What == MicroOp::Commit);
        Result.NumAssertions += I.What == MicroOp::Assert;
        bool Accesses = I.What == MicroOp::Load || I.What == MicroOp::Store ||
                        I.What == MicroOp::Update;
        if (I.What == MicroOp::Fence || I.What == MicroOp::CompareExchange ||
            I.What == MicroOp::Abort || I.What == MicroOp::Trap ||
            (Accesses && (locationOf(I) < 0 ||
                          (Depth > 0 && (I.Tags | I.WriteTags).has(Tag::A)))))
          Run.Source.fail(I.Offset,
                          "TMS2-RA has no fences, compare-exchange, cancel, "
                          "computed addresses, arrays, mixed sizes, division "
                          "or shifts by a variable, or atomics in blocks");
        if (!Accesses)
          continue;
        (Depth > 0 ? IsTransactional : IsClients)[locationOf(I)] = true;
        if (IsTransactional[locationOf(I)] && IsClients[locationOf(I)])
          Run.Source.fail(I.Offset, "under TMS2-RA a location is used either "
                                    "in blocks or outside them");
      }
    }
  }

  int locationOf(const MicroOp &I) const {
    const Value &At = I.Address.Constant;
    bool IsWhole = I.Address.isConstant() && At.isAddress() && At.Number == 0 &&
                   !Run.Locations[At.Base].IsArray &&
                   Run.Locations[At.Base].Type == I.Type;
    return IsWhole ? At.Base : -1;
  }
  static Value get(const State::Thread &T, Operand Of) {
    return Of.Register < 0 ? Of.Constant : T.Registers[Of.Register];
  }

  void reach(const State &New) {
    if (auto [Entry, IsNew] = Seen.insert(New); IsNew)
      Visits.push_back({&*Entry, Current, Taken});
  }

  void expand(const State &S) {
    bool Finished = true;
    for (unsigned Id = 0; Id < S.Threads.size() && Result.Refutation.empty();
         ++Id) {
      const std::vector<MicroOp> &Code = Run.Threads[Id].Code;
      if (S.Threads[Id].Next == Code.size())
        continue;
      Finished = false;
      State After = S;
      const MicroOp &I = Code[After.Threads[Id].Next++];
      Taken = {Id, I.Offset};
      step(After, Id, I);
    }
    if (!Finished)
      return;
    std::vector<Value> Final;
    for (auto [Id, Index, Element, InWhole] : Run.Shown)
      Final.push_back(Id >= 0 ? S.Threads[Id].Registers[Index]
                      : IsTransactional[Index]
                          ? S.Snapshots.back().Memory[Index]
                          : S.Writes[Index].back().Stored);
    Result.FinalStates.insert(Final);
  }

  /// Computations, branches and view assertions. False for anything else.
  bool runLocally(const State &S, State::Thread &T, const MicroOp &I) const {
    Value Computed = apply(I.Function, I.Type, get(T, I.A), get(T, I.B));
    if (I.What == MicroOp::Observe) {
      std::vector<Value> Arguments;
      for (Operand Each : I.Arguments)
        Arguments.push_back(get(T, Each));
      Computed = holdsIn({Run, IsTransactional, S}, I, Arguments);
    }
    if (I.What == MicroOp::Compute || I.What == MicroOp::Observe)
      T.Registers[I.Result] = Computed;
    else if (I.What == MicroOp::Branch && Computed != 0)
      T.Next = I.Target;
    return I.What <= MicroOp::Branch || I.What == MicroOp::Observe;
  }

  /// It is tested in every state in which its thread stands before it.
  void checkAssertion(const State &S, unsigned Id, const MicroOp &Assert) {
    State::Thread Scratch = S.Threads[Id];
    while (Scratch.Next != Assert.Target)
      runLocally(S, Scratch, Run.Threads[Id].Code[Scratch.Next++]);
    if (get(Scratch, Assert.A) != 0)
      return;
    for (size_t At = Current; At != 0; At = Visits[At].From)
      Result.Refutation.insert(Result.Refutation.begin(), Visits[At].Step);
    Result.Refutation.push_back(Taken);
  }

  void step(State &S, unsigned Id, const MicroOp &I) {
    State::Thread &T = S.Threads[Id];
    State::Transaction &Tx = T.Running;
    if (I.What == MicroOp::Block)
      return;
    if (I.What == MicroOp::Assert) {
      checkAssertion(S, Id, I);
      T.Next = I.Target;
    } else if (I.What == MicroOp::Begin) {
      if (Tx.Depth++ == 0)
        Tx = {1, !I.Tags.has(Tag::BlockNoAcquire),
              !I.Tags.has(Tag::BlockNoRelease)};
    } else if (I.What == MicroOp::Commit) {
      if (--Tx.Depth == 0 && !commit(S, T))
        return;
    } else if (!runLocally(S, T, I)) {
      return Tx.Depth > 0 ? accessInTransaction(S, Id, I)
                          : accessAsClient(S, Id, I);
    }
    reach(S);
  }

  static bool agrees(const State::Transaction &Tx,
                     const State::Snapshot &With) {
    return llvm::all_of(Tx.ReadSet, [&](auto Read) {
      return With.Memory[Read.first] == Read.second;
    });
  }

  static bool commit(State &S, State::Thread &T) {
    State::Transaction &Tx = T.Running;
    T.View = S.viewAfterCommit(T);
    if (!Tx.Seen.empty())
      T.TransactionView = *Tx.Seen.rbegin();
    if (!Tx.WriteSet.empty()) {
      if (!agrees(Tx, S.Snapshots.back()))
        return false;
      State::Snapshot New{S.Snapshots.back().Memory,
                          Tx.Releases ? T.View : ClientView()};
      for (auto [Location, Stored] : Tx.WriteSet)
        New.Memory[Location] = Stored;
      T.TransactionView = S.Snapshots.size();
      S.Snapshots.push_back(New);
    }
    Tx = {};
    return true;
  }

  void accessInTransaction(State &S, unsigned Id, const MicroOp &I) {
    State::Thread &T = S.Threads[Id];
    int Location = locationOf(I);
    if (I.What == MicroOp::Store || T.Running.WriteSet.contains(Location)) {
      if (I.What == MicroOp::Store)
        T.Running.WriteSet[Location] = get(T, I.B);
      else
        T.Registers[I.Result] = T.Running.WriteSet[Location];
      return reach(S);
    }
    for (unsigned Index = T.TransactionView; Index < S.Snapshots.size();
         ++Index) {
      if (!agrees(T.Running, S.Snapshots[Index]))
        continue;
      State After = S;
      State::Thread &Reader = After.Threads[Id];
      Reader.Registers[I.Result] = Reader.Running.ReadSet[Location] =
          S.Snapshots[Index].Memory[Location];
      Reader.Running.Seen.insert(Index);
      reach(After);
    }
  }

  /// Makes room in the modification order, right after \p Before.
  static void shiftViews(State &S, int Location, unsigned Before) {
    auto Shift = [&](ClientView &View) {
      if (!View.empty() && View[Location] > Before)
        ++View[Location];
    };
    for (State::Thread &Each : S.Threads)
      Shift(Each.View);
    for (State::Snapshot &Each : S.Snapshots)
      Shift(Each.Releases);
    for (auto &Writes : S.Writes)
      for (State::Write &Each : Writes)
        Shift(Each.Releases);
  }

  void accessAsClient(const State &S, unsigned Id, const MicroOp &I) {
    int Location = locationOf(I);
    for (unsigned At = S.Threads[Id].View[Location];
         At < S.Writes[Location].size(); ++At) {
      if (I.What != MicroOp::Load && S.Writes[Location][At].Covered)
        continue;
      State After = S;
      State::Thread &T = After.Threads[Id];
      if (I.What != MicroOp::Load)
        shiftViews(After, Location, At);
      State::Write &Old = After.Writes[Location][At];
      State::Write New{apply(I.Function, I.Type, Old.Stored, get(T, I.B))};
      T.View[Location] = At + (I.What != MicroOp::Load);
      if (I.What != MicroOp::Store) {
        T.Registers[I.Result] = Old.Stored;
        State::join(T.View, acquires(I.Tags) ? Old.Releases : ClientView());
      }
      if (I.What == MicroOp::Update) {
        Old.Covered = true;
        New.Releases = Old.Releases;
      }
      if (releases(I.WriteTags)) {
        New.Releases.resize(T.View.size());
        State::join(New.Releases, T.View);
      }
      if (I.What != MicroOp::Load)
        After.Writes[Location].insert(After.Writes[Location].begin() + At + 1,
                                      New);
      reach(After);
    }
  }

  const Test &Run;
  std::vector<bool> IsTransactional;
  std::set<State> Seen;
  std::vector<Visit> Visits;
  size_t Current = 0;
  std::pair<unsigned, size_t> Taken;
  Exploration Result;
};
} // namespace

Exploration operational::exploreTms2(const Test &Run) {
  return Machine(Run).explore();
}
