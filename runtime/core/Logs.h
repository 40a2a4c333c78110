// The undo log, for every method that writes in place, and the log of reads.
#pragma once

#include "runtime/core/Frame.h"
#include "runtime/system/Log.h"
#include "runtime/system/Piece.h"

namespace tmlower::runtime {

struct UndoEntry {
  Word Address, Value;
  uint8_t Size;
  bool OnOwnStack;
};

struct ReadEntry {
  bool operator==(const ReadEntry &) const = default;

  Word Address, Value, Size;
};

ReadEntry &newReadEntry(Thread &T);
void logPiece(Thread &T, Word Address, Word Size, bool OnOwnStack = false);
void logRange(Thread &T, Range Memory, bool OnOwnStack);
/// Compacts or grows the undo log, until half of it is free.
void makeRoomToUndo(Thread &T);
/// Takes back the writes that were logged since \p To began.
void restoreMemory(Thread &T, const Frame &To);

} // namespace tmlower::runtime
