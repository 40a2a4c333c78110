#include "runtime/core/Compaction.h"

using namespace tmlower::runtime;

/// A smaller log just grows.
static constexpr Word LargeLog = 1 << 15;

/// Gives a null address to each entry that repeats an earlier one.
template <typename Entry>
static void markRepeats(Entry *Items, Range Stretch, LogIndex &Seen) {
  for (Word At = Stretch.Start; Stretch.holds(At); ++At) {
    Entry &Later = Items[At];
    Word &First = Seen.find(Later.Address, Stretch, [&](Word Earlier) {
      return Items[Earlier].Address == Later.Address &&
             Items[Earlier].Size == Later.Size;
    });
    if (Stretch.holds(First - 1))
      Later.Address = 0;
    else
      First = At + 1;
  }
}

/// Half of the log is then free, which pays for the next search.
template <typename Entry> static void growIfCrowded(Log<Entry> &Entries) {
  if (2 * Entries.Size >= Entries.Capacity)
    Entries.grow();
}

[[gnu::noinline]] void tmlower::runtime::makeRoomToUndo(Thread &T) {
  if (T.Undo.Size >= LargeLog) {
    LogIndex Seen(T.Undo.Size);
    // A block that can be cancelled needs the values from its own start.
    Word End = T.Undo.Size;
    for (Frame *F = T.Innermost; F; End = F->UndoSize, F = F->Outer)
      markRepeats(T.Undo.Items, {F->UndoSize, End - F->UndoSize}, Seen);
    squeeze(T, *T.Outermost, T.Undo, &Frame::UndoSize,
            [](const UndoEntry &Each) { return Each.Address == 0; });
  }
  growIfCrowded(T.Undo);
}

[[gnu::noinline]] void tmlower::runtime::makeRoomToRead(Thread &T) {
  if (T.Reads.Size >= LargeLog) {
    LogIndex Seen(T.Reads.Size);
    markRepeats(T.Reads.Items, {0, T.Reads.Size}, Seen);
    T.Reads.removeIf([](const ReadEntry &Each) { return Each.Address == 0; });
  }
  growIfCrowded(T.Reads);
}
