#include "litmus/PathExplorer.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;

Paths litmus::pathsOf(const Test &Owner, const PathOptions &Options) {
  Paths All;
  PathExplorer::Usage Used;
  bool AnyIsCut = false;
  for (unsigned Thread = 0; Thread < Owner.Threads.size(); ++Thread)
    // A loop is taken to end by itself until it shows otherwise.
    for (std::set<unsigned> Bounded;;) {
      PathExplorer Explorer(Owner, Thread, Options, Bounded, Used);
      std::optional<unsigned> Endless = Explorer.explore();
      Used.BytesCopied = Explorer.Used.BytesCopied;
      if (Endless) {
        Bounded.insert(*Endless);
        continue;
      }
      Used = Explorer.Used;
      AnyIsCut |= !Bounded.empty();
      All.MostTurns = std::max(All.MostTurns, Explorer.MostTurns);
      All.OfThread.push_back(std::move(Explorer.Found));
      break;
    }
  // A thread that waits for ever matters only beside one that was cut short.
  for (std::vector<Path> &Own : All.OfThread)
    std::erase_if(Own, [&](const Path &Each) {
      return !AnyIsCut && Each.End == Path::Blocked;
    });
  return All;
}

std::optional<unsigned> PathExplorer::explore() {
  State &Start = Waiting.emplace_back();
  for (const isa::Register &Each : Own.Registers)
    Start.Registers.push_back({Each.Initial});
  while (!Waiting.empty() && !Endless) {
    State S = std::move(Waiting.back());
    Waiting.pop_back();
    while (S.Next < Own.Code.size() && !Endless) {
      const MicroOp &Now = Own.Code[S.Next++];
      execute(S, Now);
      checkLimits(S, Now);
    }
    if (S.Next == Own.Code.size())
      finish(S, Path::Finished, Own.Code.empty() ? 0 : Own.Code.back().Offset);
  }
  return Endless;
}

void PathExplorer::checkLimits(const State &S, const MicroOp &Now) {
  constexpr size_t MaxEvents = 512, MaxTerms = 1'000'000,
                   MaxBytesCopied = size_t(1) << 29, MaxPathsOfLoops = 4096,
                   MaxStepsOfLoops = 2'000'000;
  Used.Events = std::max(Used.Events, Before.Events + S.Run.Effects.size());
  Used.Terms = std::max(Used.Terms, Before.Terms + S.Run.Terms.size());
  bool IsTooLarge = Used.Events > MaxEvents || Used.Terms > MaxTerms;
  if (Used.BytesCopied > MaxBytesCopied)
    fail(Own.Code[0],
         "the paths through the threads are over the limit of 512 MiB");
  bool IsTooLong = IsTooLarge || ++Steps > MaxStepsOfLoops ||
                   Used.BytesCopied - Before.BytesCopied > MaxBytesCopied / 4;
  if (!Endless && (IsTooLong || Found.size() > MaxPathsOfLoops))
    Endless = loopLeftByChoice();
  if (!Endless && IsTooLong)
    Endless = longestLoop();
  if (IsTooLarge && !Endless)
    fail(Now, "the test is over the limit of 512 events, or a million computed "
              "values");
}

std::optional<unsigned> PathExplorer::loopLeftByChoice() const {
  for (const auto &[At, Loop] : llvm::reverse(Longest))
    for (unsigned From : ForkedBranches) {
      unsigned Top = Own.Code[At].Target, To = Own.Code[From].Target;
      if (From >= Top && From <= At && (From == At || To < Top || To > At))
        return At;
    }
  return std::nullopt;
}

std::optional<unsigned> PathExplorer::longestLoop() const {
  for (auto Count : {&State::Loop::TurnsWithChoices, &State::Loop::Turns}) {
    auto Most = std::ranges::max_element(
        Longest, {}, [&](const auto &Each) { return Each.second.*Count; });
    if (Most != Longest.end() && Most->second.*Count > Options.Unroll)
      return Most->first;
  }
  return std::nullopt;
}

/// All that can grow faster than the test's text is charged here.
PathState PathExplorer::copy(const State &S) {
  Used.BytesCopied += S.bytes();
  return S;
}

PathState *PathExplorer::fork(const State &S, const Tracked &Condition,
                              bool IsNonzero, const MicroOp &At) {
  if (Condition.isKnown() && !Condition.Constant.isUndefined() &&
      (Condition.Constant != 0) != IsNonzero)
    return nullptr;
  State Other = copy(S);
  return Other.assume(Condition, IsNonzero, At.Offset)
             ? &Waiting.emplace_back(std::move(Other))
             : nullptr;
}

void PathExplorer::finish(State &S, Path::Ending How, size_t Offset) {
  if (How == Path::Finished && !S.Open.empty())
    fail(*S.Open[0].Begin, "this transaction never commits");
  for (auto [Declared, Held] : llvm::zip(Own.Registers, S.Registers))
    S.Run.Registers.push_back(Declared.Name[0] == '.' ? 0 : S.termOf(Held));
  S.Run.End = How;
  S.Run.Offset = Offset;
  Found.push_back(std::move(S.Run));
  stop(S);
}

void PathExplorer::jump(State &S, unsigned To, const MicroOp &From) {
  constexpr unsigned MaxTurnsWithChoices = 32;
  unsigned Here = &From - Own.Code.data();
  S.Next = To;
  if (To > Here)
    return;
  State::Loop &Taken = S.Loops[Here];
  ++Taken.Turns;
  if (Bounded.contains(Here) && Taken.Turns > Options.Unroll)
    return finish(S, Path::LoopCut, From.Offset);
  // The loops within it start again.
  std::erase_if(S.Loops, [&](const auto &Inner) {
    return Inner.first >= To && Inner.first < Here &&
           !Bounded.contains(Inner.first);
  });
  if (Bounded.contains(Here))
    return;
  bool Chose = std::exchange(Taken.ChoicesBefore, S.Choices) != S.Choices;
  Taken.TurnsWithChoices += Chose;
  MostTurns = std::max(MostTurns, S.AllTurnsWithChoices += Chose);
  State::Loop &Most = Longest[Here];
  Most.Turns = std::max(Most.Turns, Taken.Turns);
  Most.TurnsWithChoices =
      std::max(Most.TurnsWithChoices, Taken.TurnsWithChoices);
  if (Taken.TurnsWithChoices > std::max(MaxTurnsWithChoices, Options.Unroll))
    Endless = Here;
}

void PathExplorer::execute(State &S, const MicroOp &Op) {
  switch (Op.What) {
  case MicroOp::Compute:
    S.Registers[Op.Result] = S.compute(Op);
    return;
  case MicroOp::Select:
    return select(S, Op);
  case MicroOp::Branch:
    return branch(S, Op);
  case MicroOp::Trap: {
    Tracked Condition = S.compute(Op);
    if (State *Trapped = fork(S, Condition, true, Op))
      finish(*Trapped, Path::Traps, Op.Offset);
    if (!S.assume(Condition, false, Op.Offset))
      stop(S);
    return;
  }
  case MicroOp::DropReservation:
    return S.Reserved.clear();
  case MicroOp::Fence:
    addEffect(S, Op, Op.Tags | TagSet{Tag::Fence});
    return;
  case MicroOp::Begin:
    return begin(S, Op);
  case MicroOp::Commit:
    if (S.Open.empty())
      fail(Op, "this commit can be reached outside a transaction");
    return S.Open.pop_back();
  case MicroOp::Abort:
    return abort(S, Op);
  case MicroOp::Assert:
    S.Next = Op.Target;
    return;
  case MicroOp::Block:
    if (Owner.Language->isSource() && !S.Open.empty()) {
      undoWrites(S, S.Open[0].FirstEffect);
      return finish(S, Path::Blocked, Op.Offset);
    }
    return stop(S);
  default:
    return chooseAddress(S, Op);
  }
}

void PathExplorer::select(State &S, const MicroOp &Op) {
  Tracked Condition = S.get(Op.Condition), A = S.get(Op.A), B = S.get(Op.B);
  bool IsDecided = Condition.isKnown() && !Condition.Constant.isUndefined();
  EffectSet Deciding = Condition.On.Plain | Condition.On.Picked;
  auto Give = [&](State &In, Tracked Result) {
    if (Op.Picks)
      Result.On.Picked |= Deciding;
    else
      for (const Tracked *Each : {&Condition, &A, &B})
        Result.On |= Each->On;
    In.Registers[Op.Result] = std::move(Result);
  };
  auto Differ = [](EffectSet One, const EffectSet &Other) {
    return (One ^= Other).any();
  };
  if (IsDecided)
    return Give(S, Condition.Constant != 0 ? A : B);
  // Only a difference in dependencies needs two paths.
  if (!Op.Picks || (!Differ(A.On.Plain, B.On.Plain) &&
                    !Differ(A.On.Picked | Deciding, B.On.Picked | Deciding)))
    return Give(
        S, {0,
            int(S.addTerm({Term::Selected, Fn::Second, isa::S128, S.termOf(A),
                           S.termOf(B), S.termOf(Condition)})),
            A.On});
  if (State *Other = fork(S, Condition, true, Op))
    Give(*Other, A);
  Give(S, B);
  if (!S.assume(Condition, false, Op.Offset))
    stop(S);
}

void PathExplorer::branch(State &S, const MicroOp &Op) {
  Tracked Condition = S.compute(Op);
  S.Ctrl |= Condition.On;
  if (Op.Target == S.Next)
    return;
  if (Condition.isKnown() && Condition.Constant == 1)
    return jump(S, Op.Target, Op);
  State *Taken = fork(S, Condition, true, Op);
  if (Taken)
    jump(*Taken, Op.Target, Op);
  if (!S.assume(Condition, false, Op.Offset))
    stop(S);
  else if (Taken)
    ForkedBranches.insert(&Op - Own.Code.data());
}

void PathExplorer::begin(State &S, const MicroOp &Op) {
  // Hardware may abort for no reason, and then leaves no trace.
  if (S.Open.empty() && !Owner.Language->isSource()) {
    ++S.Choices;
    State &Aborted = Waiting.emplace_back(copy(S));
    Aborted.Registers[Op.Result] = {Owner.Language->ConflictStatus};
    Aborted.Reserved.clear();
    jump(Aborted, Op.Target, Op);
  }
  S.Transactions += S.Open.empty();
  Used.BytesCopied += S.Registers.size() * sizeof(Tracked);
  S.Open.push_back({&Op, S.Registers, unsigned(S.Run.Effects.size())});
}

/// Hardware aborts the outermost transaction, and C cancels the innermost.
void PathExplorer::abort(State &S, const MicroOp &Op) {
  if (S.Open.empty())
    return;
  // An abort can go backwards with no copy made.
  Used.BytesCopied += S.bytes();
  bool InHardware = !Owner.Language->isSource();
  Tracked Code = S.get(Op.B);
  if (!Code.isKnown() || !Code.Constant.isNumber())
    fail(Op, "an abort code that depends on a load is not supported");
  State::Transaction Undone = InHardware ? S.Open.front() : S.Open.back();
  S.Open.resize(InHardware ? 0 : S.Open.size() - 1);
  S.Registers = Undone.Registers;
  S.Reserved.clear();
  if (InHardware)
    S.Registers[Undone.Begin->Result] = {
        Owner.Language->CancelStatus(Code.Constant.Number)};
  bool Stays = Options.KeepFailedTransactions && S.Open.empty();
  if (!Stays)
    undoWrites(S, Undone.FirstEffect);
  for (Effect &Each : llvm::drop_begin(S.Run.Effects, Undone.FirstEffect))
    if (Stays)
      Each.Happens.TransactionFails = true;
    else if (InHardware) // Only a transaction that commits is a fence.
      Each.Happens.Transaction = Event::None;
  jump(S, Undone.Begin->Target, *Undone.Begin);
}

void PathExplorer::undoWrites(State &S, unsigned FirstEffect) const {
  if (const Effect *Partial = S.undoWrites(FirstEffect))
    Owner.Source.fail(Partial->Offset,
                      "a read of part of a write is not supported in a "
                      "transaction that is rolled back");
}
