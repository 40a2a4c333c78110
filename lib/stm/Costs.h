// What a block costs other processors, counted where it cannot be timed.
#pragma once

#include <string>

namespace tmlower::stm {

/// Of one block, as the most over all threads once they have run it twice.
struct BlockCost {
  /// Atomic accesses and fences, from its beginning to the end of its commit.
  unsigned Steps = 0;
  /// Cache lines that it writes and that another thread's block touches.
  unsigned SharedLinesWritten = 0;
};

enum class Workload {
  /// Each thread reads the same two lines.
  Reader,
  /// Each reads those, and then updates two lines of its own.
  Writer
};

/// The threads take turns, so none waits or conflicts. There are at most 64.
BlockCost countCost(const std::string &Method, Workload Work,
                    unsigned NumThreads, bool HasProcessorClock);

} // namespace tmlower::stm
