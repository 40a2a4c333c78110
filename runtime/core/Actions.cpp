#include "runtime/core/Compaction.h"

using namespace tmlower::runtime;

/// Works on a copy, since the action may run blocks that add to the log.
static void runOnce(Thread &T, Word Number) {
  Action Step = T.Actions.Items[Number];
  T.Actions.Items[Number].What = Action::Done;
  T.InLibrary =
      Step.What != Action::AfterCommit && Step.What != Action::UserUndo;
  Step.Run(Step);
}

static bool isDone(const Action &Step) { return Step.What == Action::Done; }

void tmlower::runtime::whenCommitted(Thread &T, const Action &Step) {
  if (T.mayUndo()) {
    T.Actions.append() = Step;
    return;
  }
  T.InLibrary = true;
  Step.Run(Step);
}

void tmlower::runtime::whenUndone(Thread &T, const Action &Step) {
  constexpr Word Overhead = 2 * sizeof(Action);
  if (!T.mayUndo())
    return;
  T.Actions.append() = Step;
  T.Actions.Acquired +=
      Overhead + (Step.What == Action::Allocated ? Step.Size : 0);
}

void tmlower::runtime::commitActions(Thread &T, Word First) {
  for (Word At = First; At < T.Actions.Size; ++At)
    if (T.Actions.Items[At].runsOnCommit())
      runOnce(T, At);
  T.Actions.Size = First;
}

static bool belongsToLiveException(Thread &T, const Action &Step) {
  ThrownObject *Holder = Step.What == Action::Constructed
                             ? T.Exceptions.find(Word(Step.Object))
                             : nullptr;
  return Holder && Holder->Number == Step.Size;
}

void tmlower::runtime::undoActions(Thread &T, const Frame &F) {
  // A later retry could not tell which of its reads were of what this frees.
  T.Retry.ReadsUnseen |= T.Actions.Size > F.ActionCount;
  for (Word At = T.Actions.Size; At-- > F.ActionCount;) {
    Action &Step = T.Actions.Items[At];
    if (belongsToLiveException(T, Step))
      continue;
    if (!Step.runsOnUndo())
      Step.What = Action::Done;
    // The allocator may run blocks, which a speculative attempt cannot hold.
    else if (T.Outermost && !T.isAlone())
      Step.What = Action::Orphaned;
    else
      runOnce(T, At);
  }
  T.Actions.removeIf(isDone, F.ActionCount);
}

/// A detached block may stand inside ones that can still be undone.
static bool anyBlockLogs(const Thread &T) {
  for (const Frame *F = T.Innermost; F->Outer; F = F->Outer)
    if (F->WasLogging)
      return true;
  return T.Logging;
}

void tmlower::runtime::settle(Thread &T, const Frame &F) {
  T.Undo.Size = F.UndoSize;
  for (Frame *Inner = T.Innermost; Inner != &F; Inner = Inner->Outer) {
    Inner->UndoSize = F.UndoSize;
    Inner->GuardCount = F.GuardCount;
  }
  T.Memory.Latest = {};
  if (T.Guards.Size > F.GuardCount)
    T.Guards.End(T, F.GuardCount, /*Commits=*/true);
  if (T.Counts.End && !anyBlockLogs(T))
    T.Counts.End(T);
  for (Word At = F.ActionCount; At < T.Actions.Size; ++At) {
    Action &Step = T.Actions.Items[At];
    if (!Step.runsOnCommit())
      Step.What = Action::Done;
    else if (Step.What != Action::AfterCommit)
      runOnce(T, At);
  }
  squeeze(T, F, T.Actions, &Frame::ActionCount, isDone);
}

/// Makes one orphan of each acquisition and its release.
static void pairUp(Action *Items, Range Stretch, LogIndex &Acquisitions) {
  for (Word At = Stretch.Start; Stretch.holds(At); ++At) {
    Action &Step = Items[At];
    if (Step.What == Action::UserUndo || Step.What == Action::AfterCommit)
      // A user's action may use what was acquired before it.
      Stretch = {At, Stretch.Start + Stretch.Size - At};
    if (!Step.acquires() && !Step.releases())
      continue;
    Action::Kind Opening =
        Step.acquires() ? Step.What : Action::Kind(Step.What - 1);
    Word &Place =
        Acquisitions.find(Word(Step.Object), Stretch, [&](Word Earlier) {
          return Items[Earlier].Object == Step.Object &&
                 Items[Earlier].What == Opening;
        });
    if (Step.acquires()) {
      Place = At + 1;
    } else if (Stretch.holds(Place - 1)) {
      Action &First = Items[Place - 1];
      Step.Size = First.What == Action::Allocated ? First.Size : 0;
      Step.What = Action::Orphaned;
      First.What = Action::Done;
    }
  }
}

/// Shell's sort, which needs no memory.
static void sortByStart(Log<Range> &Ranges) {
  for (Word Gap = Ranges.Size; Gap > 1;) {
    Gap = Gap < 5 ? 1 : Gap * 5 / 11;
    for (Word Next = Gap; Next < Ranges.Size; ++Next) {
      Range Moving = Ranges.Items[Next];
      Word At = Next;
      for (; At >= Gap && Ranges.Items[At - Gap].Start > Moving.Start;
           At -= Gap)
        Ranges.Items[At] = Ranges.Items[At - Gap];
      Ranges.Items[At] = Moving;
    }
  }
}

bool tmlower::runtime::anyHolds(const Log<Range> &Sorted, Word Address) {
  Word Low = 0;
  for (Word High = Sorted.Size; High - Low > 1;) {
    Word Middle = (Low + High) / 2;
    (Sorted.Items[Middle].Start <= Address ? Low : High) = Middle;
  }
  return Sorted.Size && Sorted.Items[Low].holds(Address);
}

static Log<Range> memoryOf(Thread &T, const Frame &Since, bool OnlyOrphans) {
  Log<Range> Found{};
  for (Word At = Since.ActionCount; At < T.Actions.Size; ++At)
    if (const Action &Step = T.Actions.Items[At];
        Step.Size && (Step.What == Action::Orphaned ||
                      (Step.What == Action::Allocated && !OnlyOrphans)))
      Found.append() = {Word(Step.Object), Step.Size};
  sortByStart(Found);
  return Found;
}

Log<Range> tmlower::runtime::allocatedSince(Thread &T, const Frame &F) {
  return memoryOf(T, F, false);
}

static void releaseOrphans(Thread &T, const Frame &Root) {
  Log<Range> Dying = memoryOf(T, Root, true);
  // A retry could no longer tell which of its reads were of this memory.
  T.Retry.ReadsUnseen |= Dying.Size != 0;
  squeeze(T, Root, T.Undo, &Frame::UndoSize,
          [&](const UndoEntry &Each) { return anyHolds(Dying, Each.Address); });
  Dying.release();
  T.Memory.Latest = {};
  for (Word At = Root.ActionCount; At < T.Actions.Size; ++At)
    if (T.Actions.Items[At].What == Action::Orphaned)
      runOnce(T, At);
  squeeze(T, Root, T.Actions, &Frame::ActionCount, isDone);
}

[[gnu::noinline]] static void reclaim(Thread &T) {
  const Frame &Root = *T.Innermost->Root;
  {
    LogIndex Acquisitions(T.Actions.Size);
    Word End = T.Actions.Size;
    for (Frame *F = T.Innermost; F != Root.Outer;
         End = F->ActionCount, F = F->Outer)
      pairUp(T.Actions.Items, {F->ActionCount, End - F->ActionCount},
             Acquisitions);
  }
  Word Live = 0, Dead = 0;
  for (Word At = Root.ActionCount; At < T.Actions.Size; ++At) {
    const Action &Step = T.Actions.Items[At];
    bool HasBytes =
        Step.What == Action::Allocated || Step.What == Action::Orphaned;
    (Step.What == Action::Orphaned || isDone(Step) ? Dead : Live) +=
        sizeof(Action) + (HasBytes ? Step.Size : 0);
  }
  // The logs of a speculative attempt may point into the memory.
  if (T.isAlone() || (Dead > Live / 2 && Dead > ActionLog::LeastAllowance / 4 &&
                      becomeAlone(T, "giving back much memory")))
    releaseOrphans(T, Root);
  // The next search is paid for by as much work as this one took.
  T.Actions.Acquired = 0;
  T.Actions.Allowance = Live + T.Undo.Size * sizeof(UndoEntry);
}

void tmlower::runtime::reclaimIfDue(Thread &T) {
  if (T.Actions.Acquired > ActionLog::LeastAllowance + T.Actions.Allowance)
    reclaim(T);
}
