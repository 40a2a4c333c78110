// The ways in which a block can run, and which of them is in force.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

/// How a transaction runs. Lock and Hardware shut out all others; the rest run
/// beside each other, and announce themselves so that a lock holder can wait.
enum class Method : uint8_t {
  Lock,
  Hardware,
  RwLock,
  TmlSc,
  TmlRa,
  NOrec,
  Orec,
  Count
};
constexpr const char *MethodNames[] = {"lock",   "htm",   "rwlock", "tml-sc",
                                       "tml-ra", "norec", "orec"};

/// What every block reads as it begins.
struct MethodChoice {
  void runWithLog(Word Flags) {
    LoggedBlocks.setBits(Flags, SeqCst);
    ClonedBlocks.setBits(Flags, SeqCst);
  }

  /// Changes only under the lock.
  Atomic<Method> Chosen;
  /// Reasons for a block not to begin in the usual way.
  enum : unsigned { Claimed = 1, Profiled = 2, Forking = 4 };
  Atomic<unsigned> Detours;
  /// A block with any of these abi::BlockFlags never runs plain.
  Atomic<Word> ClonedBlocks;
  /// A block with any of these abi::BlockFlags runs with a log.
  Atomic<Word> LoggedBlocks;
};

} // namespace tmlower::runtime
