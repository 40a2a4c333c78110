#include "runtime/library/Library.h"

using namespace tmlower::runtime;

namespace {
/// What a transaction has done to one count.
struct Tally {
  /// The references that only keep the object alive for a rollback.
  long surplus() const { return Applied - Change; }

  Reference Of;
  Word Bucket;
  /// The sum of the real updates.
  long Applied;
  /// What the count was when it was really set to zero.
  long Last;
  /// The sum as the transaction sees it. This and the rest are in the undo log.
  long Change;
  Word HasExpired;
  /// The control block was made in this transaction, so its counts are
  /// ordinary memory.
  Word IsFresh;
};
} // namespace

/// The undo log points into it, so its entries never move.
struct tmlower::runtime::Tallies {
  static constexpr Word PerChunk = 512;

  Tally &at(Word Number) {
    return Chunks.Items[Number / PerChunk][Number % PerChunk];
  }

  Tally *&find(const void *Address) {
    for (Word At = hashOf(Word(Address));; ++At)
      if (Tally *&Place = Index[At & (Buckets - 1)];
          !Place || Place->Of.Count.Address == Address)
        return Place;
  }

  Tally &findOrAdd(const Reference &Of) {
    if (2 * Size >= Buckets)
      grow();
    Tally *&Place = find(Of.Count.Address);
    if (!Place) {
      if (Size == Chunks.Size * PerChunk)
        Chunks.append() = mapArray<Tally>(PerChunk);
      *(Place = &at(Size++)) = {Of,   Word(&Place - Index), 0, 0, 0, false,
                                false};
    }
    return *Place;
  }

  void grow() {
    unmapArray(Index, Buckets);
    Buckets = Buckets ? 2 * Buckets : 2 * PerChunk;
    Index = mapArray<Tally *>(Buckets);
    for (Word Number = 0; Number < Size; ++Number) {
      Tally *&Place = find(at(Number).Of.Count.Address);
      Place = &at(Number);
      Place->Bucket = &Place - Index;
    }
  }

  void clear() {
    while (Size > 0)
      Index[at(--Size).Bucket] = nullptr;
    Expired.clear();
    if (Chunks.Size <= 1)
      return;
    while (Chunks.Size > 1)
      unmapArray(Chunks.Items[--Chunks.Size], PerChunk);
    unmapArray(Index, Buckets);
    Index = nullptr;
    Buckets = 0;
  }

  Log<Tally *> Chunks;
  /// Those that have really been set to zero, in that order.
  Log<Tally *> Expired;
  Tally **Index;
  Word Size, Buckets;
};

static void revive(Thread &T) {
  for (Log<Tally *> &Expired = T.Counts.Made->Expired;
       Expired.Size > 0 && !Expired.end()[-1]->HasExpired; --Expired.Size) {
    Tally &Latest = *Expired.end()[-1];
    Latest.Of.Count.add(Latest.Last);
    Latest.Applied += Latest.Last;
  }
}

/// False if the other owners have gone meanwhile, and one reference is left.
static bool giveBackUnlessLast(const Tally &Each) {
  for (;;) {
    long Now = Each.Of.Count.load();
    bool IsLast = Now == Each.surplus();
    if (Each.Of.Count.replace(Now, Now - Each.surplus() + IsLast))
      return !IsLast;
  }
}

static Action releaseOf(const Reference &Of, Action::Kind What) {
  return {What,
          [](const Action &Step) {
            reinterpret_cast<void (*)(void *)>(Step.Extra[0])(Step.Object);
          },
          Of.Control,
          0,
          {reinterpret_cast<void *>(Of.Release)}};
}

static bool endCounts(Thread &T) {
  Word Before = T.Actions.Size;
  for (Word Number = 0; Number < T.Counts.Made->Size; ++Number)
    if (const Tally &Each = T.Counts.Made->at(Number);
        Each.surplus() > 0 && !giveBackUnlessLast(Each))
      T.Actions.append() = releaseOf(Each.Of, Action::Orphaned);
  T.Counts.Made->clear();
  T.Counts.End = nullptr;
  if (Atomic<Word> &Expiries = T.Shared->Counts.Expiries;
      Expiries.load(Relaxed) % 2)
    Expiries.add(1, Release);
  return T.Actions.Size != Before;
}

static Tally &tallyOf(Thread &T, const Reference &Of) {
  // A retry cannot watch a count, nor an object that only its count keeps.
  T.Retry.ReadsUnseen = true;
  if (!T.Counts.Made)
    T.Counts.Made = mapArray<Tallies>(1);
  T.Counts.Revive = revive;
  T.Counts.End = endCounts;
  return T.Counts.Made->findOrAdd(Of);
}

template <typename Number>
static void setUndoably(Thread &T, Number &Field, Number New) {
  logPiece(T, Word(&Field), sizeof Field);
  Field = New;
}

static long addToFresh(Thread &T, Tally &Own, long Amount) {
  Counter Count = Own.Of.Count;
  __tmlower_will_write(&T, Count.Address, Count.bytes());
  if (T.Unwinding != Cause::None)
    return 1;
  long Now = Count.add(Amount);
  // Its memory may next hold another thread's control block.
  if (Now == 0)
    setUndoably(T, Own.IsFresh, Word(false));
  return Now;
}

/// Only a weak pointer can see the count, or raise it, once it is ours alone.
static bool tryToExpire(Thread &T, Tally &Own) {
  if (Atomic<Word> &Expiries = T.Shared->Counts.Expiries;
      !Own.Of.IsWeak && Expiries.load(Relaxed) % 2 == 0)
    Expiries.add(1, SeqCst);
  if (!Own.Of.Count.replace(Own.surplus(), 0))
    return false;
  Own.Last = Own.surplus();
  Own.Applied = Own.Change;
  setUndoably(T, Own.HasExpired, Word(true));
  T.Counts.Made->Expired.append() = &Own;
  return true;
}

static bool dropUndoably(Thread &T, const Reference &Of, void *Next) {
  Tally &Own = tallyOf(T, Of);
  if (T.Exceptions.Disposal && !Own.IsFresh) {
    T.Exceptions.Disposal->append() = releaseOf(Of, Action::Registered);
    return false;
  }
  bool MustWait = false;
  for (void *Each : T.Counts.UnsafeDestructors)
    MustWait |= Each == Next;
  if (Own.IsFresh && MustWait && Of.Count.load() == 1) {
    whenCommitted(T, releaseOf(Of, Action::Registered));
    return false;
  }
  if (Own.IsFresh)
    return addToFresh(T, Own, -1) == 0;
  setUndoably(T, Own.Change, Own.Change - 1);
  return Of.Count.load() == Own.surplus() && !MustWait && tryToExpire(T, Own);
}

long tmlower::runtime::settledCount(Counter Count) {
  if (long Seen = Count.load())
    return Seen;
  Thread &T = self();
  for (Backoff Patience;; Patience.wait()) {
    Word Before = T.Shared->Counts.Expiries.load(Acquire);
    long Seen = Count.load();
    if (Seen || T.Outermost || T.Shared->Lock.LostABlock ||
        (Before % 2 == 0 && T.Shared->Counts.Expiries.load(Relaxed) == Before))
      return Seen;
  }
}

extern "C" {
void __tmlower_direct___tmlower_count_starts(const Reference *Of) {
  Thread &T = self();
  if (becomeAlone(T, "a shared_ptr") && T.Logging)
    setUndoably(T, tallyOf(T, *Of).IsFresh, Word(true));
}

long __tmlower_direct___tmlower_count_value(const Reference *Of) {
  Thread &T = self();
  T.Retry.ReadsUnseen = true;
  // A block that changes a count runs alone, so any other may just look.
  const Tally *Own =
      T.Counts.End ? T.Counts.Made->find(Of->Count.Address) : nullptr;
  return Of->Count.load() - (Own ? Own->surplus() : 0);
}

int __tmlower_direct___tmlower_count_up(const Reference *Of) {
  Thread &T = self();
  if (!becomeAlone(T, "a shared_ptr"))
    return false;
  Tally *Own = T.Logging ? &tallyOf(T, *Of) : nullptr;
  if (Own && Own->IsFresh)
    return addToFresh(T, *Own, 1) != 0;
  long Surplus = Own ? Own->surplus() : 0;
  long Now;
  do
    if ((Now = Of->Count.load()) == Surplus)
      return false;
  while (Surplus == 0 && !Of->Count.replace(Now, Now + 1));
  if (Own) {
    Own->Applied += Surplus == 0;
    setUndoably(T, Own->Change, Own->Change + 1);
  }
  return true;
}

int __tmlower_direct___tmlower_count_down(const Reference *Of, void *Next,
                                          void **Outer) {
  Thread &T = self();
  if (!becomeAlone(T, "a shared_ptr"))
    return false;
  if (!T.Logging)
    return Of->Count.add(-1) == 0;
  bool IsLast = dropUndoably(T, *Of, Next);
  if (IsLast) {
    *Outer = T.Counts.Destroying;
    T.Counts.Destroying = Next;
  }
  return IsLast;
}

void __tmlower_direct___tmlower_count_destroyed(void *Outer) {
  self().Counts.Destroying = Outer;
}
}
