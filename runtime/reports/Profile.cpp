#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// A path says most at its end.
static const char *placeOf(const Site &Block) {
  constexpr size_t Most = sizeof BlockProfile::Where - 1;
  size_t Length = __builtin_strlen(Block.Where);
  return Block.Where + (Length > Most ? Length - Most : 0);
}

static void startRun(Thread &T, Frame &F) {
  BlockProfile *Own = T.Profile.All.load(Relaxed);
  const char *Place = placeOf(*F.Block);
  // Another library may have been loaded at the same address.
  while (Own && (Own->Block != F.Block || strcmp(Own->Where, Place) != 0))
    Own = Own->Next;
  if (!Own) {
    Own = mapArray<BlockProfile>(1);
    Own->Next = T.Profile.All.load(Relaxed);
    Own->Block = F.Block;
    __builtin_strncpy(Own->Where, Place, sizeof Own->Where - 1);
    T.Profile.All.store(Own, Release);
  }
  ++Own->Runs;
  T.Profile.WhyAlone = nullptr;
  F.Profile = Own;
  F.Started = nanoseconds();
}

[[gnu::cold, gnu::noinline]] void runtime::profileAttempt(Thread &T, Frame &F) {
  if (F.Attempts == 0)
    startRun(T, F);
  T.Profile.Running = F.Profile;
}

bool runtime::profileNeedsClone(const Thread &T) {
  constexpr Word ProbePeriod = 64;
  return T.Profile.Running && T.Profile.Running->Runs % ProbePeriod == 1;
}

/// With no room, the rarest conflict is worn down, so no count is ever too
/// high.
[[gnu::cold, gnu::noinline]] void
runtime::addConflict(BlockProfile &To, BlockProfile::Conflict New) {
  BlockProfile::Conflict *Place = To.Conflicts;
  for (BlockProfile::Conflict &Each : To.Conflicts) {
    if (Each.Address == New.Address) {
      Each.Count += New.Count;
      return;
    }
    Place = Each.Count < Place->Count ? &Each : Place;
  }
  if (Place->Count <= New.Count)
    *Place = New;
  else
    Place->Count -= New.Count;
}

[[gnu::cold, gnu::noinline]] void
runtime::addReason(BlockProfile &To, const char *Text, Word Count) {
  for (BlockProfile::Reason &Each : To.Reasons) {
    if (Each.Count == 0)
      __builtin_strncpy(Each.Text, Text, sizeof Each.Text - 1);
    if (strncmp(Each.Text, Text, sizeof Each.Text - 1) == 0) {
      Each.Count += Count;
      return;
    }
  }
}

[[gnu::cold, gnu::noinline]] void runtime::profileAbort(Thread &T, Cause Why) {
  ++T.Profile.Running->Aborts[int(Why)];
  if (Why == Cause::Conflict && T.Profile.ConflictsOn)
    addConflict(*T.Profile.Running, {T.Profile.ConflictsOn, 1});
  T.Profile.ConflictsOn = 0;
}

[[gnu::cold, gnu::noinline]] void runtime::endProfile(Thread &T, Frame &F,
                                                      bool HasCommitted) {
  F.Profile->Time += nanoseconds() - F.Started;
  F.Profile->Commits[int(T.Runs)] += HasCommitted;
  if (T.Profile.WhyAlone)
    addReason(*F.Profile, T.Profile.WhyAlone, 1);
  T.Profile.Running = nullptr;
}
