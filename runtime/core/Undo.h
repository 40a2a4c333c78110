// The undo log, for every method that writes in place, and the log of reads.
#pragma once

#include "runtime/core/Compaction.h"

namespace tmlower::runtime {

inline ReadEntry &newReadEntry(Thread &T) {
  if (T.Reads.isFull())
    makeRoomToRead(T);
  return T.Reads.Items[T.Reads.Size++];
}

inline void logPiece(Thread &T, Word Address, Word Size,
                     bool OnOwnStack = false) {
  if (T.Undo.isFull())
    makeRoomToUndo(T);
  T.Undo.Items[T.Undo.Size++] = {Address, loadPiece(Address, Size, Relaxed),
                                 uint8_t(Size), OnOwnStack};
}

[[gnu::always_inline]] inline void logRange(Thread &T, Range Memory,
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

inline void restoreMemory(Thread &T, const Frame &To) {
  while (T.Undo.Size > To.UndoSize) {
    const UndoEntry &Last = T.Undo.Items[--T.Undo.Size];
    // Our own calls now stand where the block's dead frames were.
    if (!Last.OnOwnStack || Last.Address >= To.StackTop)
      storePiece(Last.Address, Last.Size, Last.Value, Release);
  }
}

} // namespace tmlower::runtime
