#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// In the order of reading, so that nothing is read through a stale pointer.
static bool hasChanged(const Sleeper &Each) {
  for (const ReadEntry &Read : Each.Reads)
    if (loadPiece(Read.Address, Read.Size, Relaxed) != Read.Value)
      return true;
  return false;
}

static bool waitsForTheSame(const Sleeper &One, const Sleeper &Other) {
  if (One.WakesAtAnyCommit != Other.WakesAtAnyCommit ||
      One.Reads.Size != Other.Reads.Size)
    return false;
  const ReadEntry *Twin = Other.Reads.Items;
  for (const ReadEntry &Each : One.Reads)
    if (Each != *Twin++)
      return false;
  return true;
}

static void setWatched(Process &P, const Sleeper &Of, bool IsWatched) {
  for (const ReadEntry &Read : Of.Reads) {
    Word &Owner = P.Records.of(Read.Address).Owner.Value;
    Owner = IsWatched ? Owner | Record::Watched : Owner & ~Record::Watched;
  }
}

void runtime::watchRecords(Process &P, bool AreWatched) {
  for (Sleeper *Each = P.Waiting.First.load(Relaxed); Each; Each = Each->Next)
    setWatched(P, *Each, AreWatched);
}

[[gnu::noinline]] static Sleeper *takeWokenSleepers(Process &P,
                                                    bool HasCommitted) {
  bool HasRecords = P.Choice.Chosen.load(Relaxed) == Method::Orec;
  Sleeper *Woken = nullptr;
  for (Sleeper **Link = &P.Waiting.First.Value; Sleeper *Each = *Link;)
    if ((HasCommitted && Each->WakesAtAnyCommit) || hasChanged(*Each)) {
      *Link = Each->Next;
      Each->Next = Woken;
      Woken = Each;
      if (HasRecords)
        setWatched(P, *Each, false);
    } else {
      Link = &Each->Next;
    }
  if (Woken && HasRecords)
    watchRecords(P, true);
  if (HasCommitted && P.Waiting.WakesAtAnyCommit.load(Relaxed))
    P.Waiting.WakesAtAnyCommit.store(false, Relaxed);
  return Woken;
}

[[gnu::noinline]] static void wakeSleepers(Sleeper *Woken) {
  // Each may be gone as soon as it is told.
  for (Sleeper *NextGroup; Woken; Woken = NextGroup) {
    NextGroup = Woken->Next;
    for (Sleeper *Next, *Each = Woken; Each; Each = Next) {
      Next = Each->NextAlike;
      if (Each->State.exchange(Sleeper::Woken, Release) == Sleeper::InKernel)
        wake(&Each->State.Value);
    }
  }
}

/// Even in an attempt that is undone, the allocator's blocks stand.
void runtime::endAttemptAndWake(Thread &T, bool HasCommitted) {
  Process &P = *T.Shared;
  Sleeper *Woken = T.isAlone() && P.Waiting.First.load(Relaxed)
                       ? takeWokenSleepers(P, HasCommitted)
                       : nullptr;
  endAttempt(T, T.Runs);
  if (Woken)
    wakeSleepers(Woken);
}

[[gnu::noinline, gnu::cold]] void runtime::wakeWithoutLock(Thread &T) {
  lockOutOthers(T);
  Sleeper *Woken = takeWokenSleepers(*T.Shared, true);
  unlock(*T.Shared);
  wakeSleepers(Woken);
}

void runtime::prepareToSleep(Thread &T, const Frame &F, Sleeper &Own) {
  // Each commit under the lock compares them all.
  constexpr Word MostWatched = 4096;
  T.Retry.ReadsUnseen |= T.Reads.Size > MostWatched;
  Log<Range> Dying = allocatedSince(T, F);
  T.Reads.removeIf([&](const ReadEntry &Each) {
    return T.Retry.ReadsUnseen || anyHolds(Dying, Each.Address);
  });
  Dying.release();
  for (ReadEntry &Each : T.Reads)
    Each.Value = loadPiece(Each.Address, Each.Size, Relaxed);
  // A signal handler may run blocks meanwhile.
  Own = {T.Reads, T.Retry.ReadsUnseen};
  T.Reads = {};
}

static void enlist(Process &P, Sleeper &Own) {
  if (Own.WakesAtAnyCommit)
    P.Waiting.WakesAtAnyCommit.store(true, Relaxed);
  for (Sleeper *Each = P.Waiting.First.load(Relaxed); Each; Each = Each->Next)
    if (waitsForTheSame(*Each, Own)) {
      Own.NextAlike = Each->NextAlike;
      Each->NextAlike = &Own;
      return;
    }
  Own.Next = P.Waiting.First.load(Relaxed);
  P.Waiting.First.store(&Own, Relaxed);
  if (P.Choice.Chosen.load(Relaxed) == Method::Orec)
    setWatched(P, Own, true);
}

void runtime::endAttemptAndSleep(Thread &T, Sleeper &Own) {
  Sleeper *Woken = takeWokenSleepers(*T.Shared, /*HasCommitted=*/false);
  enlist(*T.Shared, Own);
  endAttempt(T, T.Runs);
  wakeSleepers(Woken);
  {
    Stopwatch Asleep(T.Profile, &BlockProfile::Asleep);
    for (Backoff Patience(3); Own.State.load(Acquire) != Sleeper::Woken;)
      if (Patience.isSpinning()) {
        Patience.wait();
      } else {
        Own.State.replace(Sleeper::Spinning, Sleeper::InKernel, Relaxed);
        sleepWhile(&Own.State.Value, Sleeper::InKernel);
      }
  }
  T.Reads.release();
  T.Reads = Own.Reads;
  T.Reads.clear();
}
