#include "runtime/core/Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// A path says most at its end.
template <size_t Room>
static void copyText(char (&To)[Room], const char *From) {
  size_t Length = __builtin_strlen(From),
         Kept = Length < Room ? Length : Room - 1;
  __builtin_memcpy(To, From + Length - Kept, Kept + 1);
}

[[gnu::cold, gnu::noinline]] void runtime::startProfile(Thread &T, Frame &F) {
  BlockProfile *Own = T.Profiles.load(Relaxed);
  while (Own && Own->Block != F.Block)
    Own = Own->Next;
  if (!Own) {
    Own = mapArray<BlockProfile>(1);
    Own->Next = T.Profiles.load(Relaxed);
    Own->Block = F.Block;
    copyText(Own->Where, F.Block->Where);
    T.Profiles.store(Own, Release);
  }
  ++Own->Runs;
  T.WhyAlone = nullptr;
  F.Profile = Own;
  F.Started = nanoseconds();
}

/// With no room, it wears down the rarest, so no count is ever too high.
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
  ++T.Profile->Aborts[int(Why)];
  if (Why == Cause::Conflict && T.ConflictsOn)
    addConflict(*T.Profile, {T.ConflictsOn, 1});
  T.ConflictsOn = 0;
}

[[gnu::cold, gnu::noinline]] void runtime::endProfile(Thread &T, Frame &F,
                                                      bool HasCommitted) {
  F.Profile->Time += nanoseconds() - F.Started;
  F.Profile->Commits[int(T.Runs)] += HasCommitted;
  if (T.WhyAlone)
    addReason(*F.Profile, T.WhyAlone, 1);
  T.Profile = nullptr;
}
