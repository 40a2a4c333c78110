// Gives the child of a fork a state in which no other thread's block is half
// done.
#pragma once

#include "runtime/core/Frame.h"

namespace tmlower::runtime {

struct ForkState {
  /// Each library has handlers for fork, and the first to run opens Block.
  Word Handlers;
  Frame Block;
};

/// Each executable or library calls these as it is loaded and unloaded.
void watchForks();
void stopWatchingForks();

} // namespace tmlower::runtime
