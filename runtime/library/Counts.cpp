#include "runtime/library/Library.h"

using namespace tmlower;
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
  /// The sum as the transaction sees it. Change, HasExpired and IsFresh are in
  /// the undo log.
  long Change;
  Word HasExpired;
  /// The control block was made in this transaction, so its counts are
  /// ordinary memory.
  Word IsFresh;
};
} // namespace

/// The undo log points at tallies, so they never move.
struct tmlower::runtime::Tallies {
  static constexpr Word PerChunk = 512;

  Tally &at(Word Number) {
    return Chunks.Items[Number / PerChunk][Number % PerChunk];
  }

  Tally *&find(const void *Address) {
    for (Word At = hashOf(Word(Address));; ++At)
      if (Tally *&Place = Index[At & (Buckets - 1)];
          !Place || Place->Of.address() == Address)
        return Place;
  }

  Tally &findOrAdd(const Reference &Of) {
    if (2 * Size >= Buckets)
      grow();
    Tally *&Place = find(Of.address());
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
      Tally *&Place = find(at(Number).Of.address());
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
  /// The counts that have really been set to zero, in that order.
  Log<Tally *> Expired;
  Tally **Index;
  Word Size, Buckets;
};

/// While a rollback may undo an object's expiry, its weak count is higher by
/// this. Threads that look at that object, and no others, then wait.
static constexpr long InDoubt = 1 << 30;

static void revive(Thread &T) {
  for (Log<Tally *> &Expired = T.Counts.Made->Expired;
       Expired.Size > 0 && !Expired.end()[-1]->HasExpired; --Expired.Size) {
    Tally &Latest = *Expired.end()[-1];
    Latest.Of.add(Latest.Last);
    Latest.Applied += Latest.Last;
    T.Shared->Counts.Revivals.add(1, Release);
  }
}

static void release(Reference Of);

/// What plain code does once a count is zero.
static void destroy(Reference Of) {
  Of.atZero()(Of.Control);
  if (!Of.IsWeak)
    release(Of.weak());
}

static void release(Reference Of) {
  if (Of.add(-1) == 0)
    destroy(Of);
}

template <void (*Run)(Reference)>
static Action actionOn(const Reference &Of, Action::Kind When) {
  return {When,
          [](const Action &Step) {
            Run({Step.Object, bool(Step.Extra[0]), bool(Step.Extra[1])});
          },
          Of.Control,
          0,
          {reinterpret_cast<void *>(Of.IsOfLibcxx),
           reinterpret_cast<void *>(Of.IsWeak)}};
}

static void putOff(Thread &T, const Reference &Of) {
  T.Actions.append() = actionOn<destroy>(Of, Action::AfterCommit);
}

static bool endCounts(Thread &T) {
  Word Before = T.Actions.Size;
  for (Word Number = 0; Number < T.Counts.Made->Size; ++Number)
    if (const Tally &Each = T.Counts.Made->at(Number);
        Each.surplus() > 0 && Each.Of.add(-Each.surplus()) == 0)
      putOff(T, Each.Of);
  T.Counts.Made->clear();
  T.Counts.End = nullptr;
  T.Counts.OwesDestructor = false;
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
  __tmlower_will_write(&T, Own.Of.address(), Own.Of.bytes());
  if (T.Unwinding != Cause::None)
    return 1;
  long Now = Own.Of.add(Amount);
  // The count's memory may next hold another thread's control block.
  if (Now == 0)
    setUndoably(T, Own.IsFresh, Word(false));
  return Now;
}

/// Takes a count that only the surplus keeps up to zero. False if another
/// thread has locked a weak pointer first.
static bool tryToExpire(Thread &T, Tally &Own) {
  if (!Own.Of.IsWeak)
    if (Tally &Weak = tallyOf(T, Own.Of.weak()); Weak.surplus() < InDoubt / 2) {
      Weak.Of.add(InDoubt);
      Weak.Applied += InDoubt;
    }
  if (!Own.Of.replace(Own.surplus(), 0))
    return false;
  Own.Last = Own.surplus();
  Own.Applied = Own.Change;
  setUndoably(T, Own.HasExpired, Word(true));
  T.Counts.Made->Expired.append() = &Own;
  return true;
}

/// The count as the block sees it. The other owners may have gone since the
/// block dropped its own reference, and a zero that it sees must stand.
static long observe(Thread &T, Tally &Own) {
  for (;;) {
    long Now = Own.Of.load();
    if (Now == 0 || Now != Own.surplus())
      return Now - Own.surplus();
    if (tryToExpire(T, Own))
      putOff(T, Own.Of);
  }
}

long runtime::settledCount(Reference Strong) {
  if (long Seen = Strong.load())
    return Seen;
  Process &P = process();
  for (Backoff Patience;;) {
    Word Revivals = P.Counts.Revivals.load(Acquire);
    if (long Seen = Strong.load())
      return Seen;
    if (Strong.weak().load() >= InDoubt / 2) {
      if (self().Outermost || P.Lock.LostABlock)
        return 0;
      Patience.wait();
    } else if (P.Counts.Revivals.load(Relaxed) == Revivals) {
      return 0;
    }
  }
}

extern "C" {
void __tmlower_direct___tmlower_count_starts(const Reference *Strong) {
  Thread &T = self();
  if (!becomeAlone(T, "a shared_ptr") || !T.Logging)
    return;
  setUndoably(T, tallyOf(T, *Strong).IsFresh, Word(true));
  setUndoably(T, tallyOf(T, Strong->weak()).IsFresh, Word(true));
}

long __tmlower_direct___tmlower_count_value(const Reference *Strong) {
  Thread &T = self();
  T.Retry.ReadsUnseen = true;
  // A block that changes a count runs alone, so any other may just look.
  Tally *Own = T.Counts.End ? T.Counts.Made->find(Strong->address()) : nullptr;
  return Own ? observe(T, *Own) : Strong->load();
}

int __tmlower_direct___tmlower_count_up(const Reference *Of) {
  Thread &T = self();
  if (!becomeAlone(T, "a shared_ptr"))
    return false;
  Tally *Own = T.Logging ? &tallyOf(T, *Of) : nullptr;
  if (Own && Own->IsFresh)
    return addToFresh(T, *Own, 1) != 0;
  bool UsesSurplus = Own && Own->surplus() > 0;
  long Now;
  do
    if ((Now = Own ? observe(T, *Own) : Of->load()) == 0)
      return false;
  while (!UsesSurplus && !Of->replace(Now, Now + 1));
  if (Own) {
    Own->Applied += !UsesSurplus;
    setUndoably(T, Own->Change, Own->Change + 1);
  }
  return true;
}

int __tmlower_direct___tmlower_count_down(const Reference *Of) {
  Thread &T = self();
  if (!becomeAlone(T, "a shared_ptr"))
    return false;
  if (!T.Logging)
    return Of->add(-1) == 0;
  Tally &Own = tallyOf(T, *Of);
  if (Own.IsFresh)
    return addToFresh(T, Own, -1) == 0;
  if (T.Exceptions.Disposal) {
    T.Exceptions.Disposal->append() =
        actionOn<release>(*Of, Action::Registered);
    return false;
  }
  setUndoably(T, Own.Change, Own.Change - 1);
  return Of->load() == Own.surplus() && tryToExpire(T, Own);
}

Destruction __tmlower_direct___tmlower_count_destroy(const Reference *Of) {
  Thread &T = self();
  bool IsRelaxed = T.Outermost->Block->Flags & abi::Synchronized;
  if (isOnTrial(T) || (IsRelaxed && !T.Logging))
    return Destruction::LeftToCaller;
  if (runIfSafe(T, Of->atZero(), Of->Control))
    return Destruction::Done;
  // A relaxed block runs any code, but only once no retry can follow.
  T.Actions.append() = actionOn<destroy>(*Of, IsRelaxed ? Action::Registered
                                                        : Action::AfterCommit);
  T.Counts.OwesDestructor |= IsRelaxed;
  return Destruction::PutOff;
}
}
