// A block in the program, and one run of it.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

/// Each block in the program has one site.
struct Site {
  Word Flags;
  /// What the block's earlier runs have shown.
  Atomic<bool> ExpectsWrite, ReadsMuch;
  /// The block's file and line.
  const char *Where;
};
static_assert(sizeof(Site) == abi::SiteWords * sizeof(Word));

struct BlockProfile;

/// A running block. The outermost, and the nested ones that can be undone by
/// themselves, are pushed.
struct Frame {
  Thread *Owner;
  Site *Block;
  /// The stack below this dies with the block, and so needs no undoing.
  Word StackTop;
  /// The next pushed frame, and the thread's state when this one was pushed.
  Frame *Outer;
  Word UndoSize, GuardCount, UnsafeSteps, Attempts, HandlingCount, ActionCount;
  Frame *Outermost;
  /// The outermost block, or else the innermost that is detached. Its stack may
  /// be another than that of the blocks around it.
  Frame *Root;
  /// Profile and Started are set only while profiling.
  BlockProfile *Profile;
  uint64_t Started;
  bool WasLogging, WasInLibrary, IsPushed, CalledFromPlainCode;
  /// The block stands even if the blocks around it are undone.
  bool IsDetached;
};
static_assert(sizeof(Frame) <= abi::FrameWords * sizeof(Word));

} // namespace tmlower::runtime
