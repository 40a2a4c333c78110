// Finds or creates the one state of the process, and each thread's own.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

/// What the environment asked for at the start.
struct Settings {
  bool Adapts, PrintsStatistics;
  /// Zero unless attempts are to be restarted for a test.
  Word RestartSeed;
};

/// A thread's place in the list of all.
struct ThreadEntry {
  alignas(CacheLine) Thread *Next;
  Word Owner;
};

Process &process();
extern "C" Thread *__tmlower_thread();
/// Null until this library has called __tmlower_thread.
extern "C" __thread Thread *__tmlower_own_thread;

} // namespace tmlower::runtime
