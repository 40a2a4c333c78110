// How the outermost block of a thread is running now.
#pragma once

#include "runtime/core/Frame.h"
#include "runtime/core/Methods.h"

namespace tmlower::runtime {

/// Why an attempt ends early.
enum class Cause : uint8_t {
  None,
  Conflict,
  NeedsLock,
  Cancel,
  CancelOuter,
  Retry,
  Restart,
  HardwareLockHeld,
  HardwareTransient,
  HardwareCapacity,
  HardwarePersistent,
  Count
};

constexpr const char *CauseNames[] = {
    nullptr,         "conflict",     "needs-lock", "cancel",
    "cancel-outer",  "retry",        "restart",    "htm-lock-held",
    "htm-transient", "htm-capacity", "htm-other"};

struct Attempt {
  bool isAlone() const { return Runs <= Method::Hardware; }
  bool mayUndo() const { return Logging || !isAlone(); }
  /// Abandons the attempt; returns false for the caller to pass on.
  bool fail(Cause Why) {
    Unwinding = Why;
    return false;
  }
  /// Abandons the attempt, unless it has been abandoned for another cause.
  bool conflict() { return Unwinding == Cause::None && fail(Cause::Conflict); }

  /// Whether reads, and writes, can skip their barriers.
  bool DirectReads, DirectWrites;
  /// While set, every instrumented function returns at once.
  Cause Unwinding;
  Method Runs;
  /// Writes are logged even under the lock, because a cancel may follow.
  bool Logging;
  /// The outermost block runs uninstrumented.
  bool RunsPlain;
  /// Plain code that runs now belongs to a library or to the allocator.
  bool InLibrary;
  Frame *Innermost, *Outermost;
  /// How many of the running nested blocks were begun by plain code.
  Word PlainCallers;
};
static_assert(offsetof(Attempt, DirectReads) == abi::DirectReads &&
              offsetof(Attempt, DirectWrites) == abi::DirectWrites &&
              offsetof(Attempt, Unwinding) == abi::Unwinding);

} // namespace tmlower::runtime
