#include "runtime/core/Compaction.h"

using namespace tmlower;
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

[[gnu::noinline]] static void makeRoomToRead(Thread &T) {
  if (T.Reads.Size >= LargeLog) {
    LogIndex Seen(T.Reads.Size);
    markRepeats(T.Reads.Items, {0, T.Reads.Size}, Seen);
    T.Reads.removeIf([](const ReadEntry &Each) { return Each.Address == 0; });
  }
  growIfCrowded(T.Reads);
}

ReadEntry &runtime::newReadEntry(Thread &T) {
  if (T.Reads.isFull())
    makeRoomToRead(T);
  return T.Reads.Items[T.Reads.Size++];
}

void runtime::logPiece(Thread &T, Word Address, Word Size, bool OnOwnStack) {
  if (T.Undo.isFull())
    makeRoomToUndo(T);
  T.Undo.Items[T.Undo.Size++] = {Address, loadPiece(Address, Size, Relaxed),
                                 uint8_t(Size), OnOwnStack};
}

[[gnu::always_inline]] void runtime::logRange(Thread &T, Range Memory,
                                              bool OnOwnStack) {
  constexpr Word Size = sizeof(Word);
  Word At = Memory.Start, End = At + Memory.Size;
  if ((At | End) % Size == 0 &&
      Memory.Size / Size <= T.Undo.Capacity - T.Undo.Size) {
    UndoEntry *Next = T.Undo.end();
    T.Undo.Size += Memory.Size / Size;
    for (; At != End; At += Size)
      *Next++ = {At, loadPiece(At, Size, Relaxed), Size, OnOwnStack};
    return;
  }
  for (Word Piece; At != End; At += Piece)
    logPiece(T, At, Piece = pieceSize(At, End - At), OnOwnStack);
}

void runtime::restoreMemory(Thread &T, const Frame &To) {
  while (T.Undo.Size > To.UndoSize) {
    const UndoEntry &Last = T.Undo.Items[--T.Undo.Size];
    // Our own calls now stand where the block's dead frames were.
    if (!Last.OnOwnStack || Last.Address >= To.StackTop)
      storePiece(Last.Address, Last.Size, Last.Value, Release);
  }
}
