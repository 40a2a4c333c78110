// What a transaction leaves to be done at its commit or its rollback.
#pragma once

#include "runtime/core/Frame.h"
#include "runtime/system/Log.h"

namespace tmlower::runtime {

struct Action {
  enum Kind : uint8_t {
    Done,
    // What was Allocated or Constructed is given back on undo, and what was
    // Freed or Destroyed on commit.
    Allocated,
    Freed,
    Constructed,
    Destroyed,
    UserUndo,
    /// It runs once the block has committed and let others run.
    AfterCommit,
    /// It runs on commit, or as soon as the block can no longer be undone.
    Registered,
    /// Something was acquired and released, and so is given back either way.
    Orphaned
  };

  bool acquires() const { return What == Allocated || What == Constructed; }
  bool releases() const { return What == Freed || What == Destroyed; }
  bool runsOnUndo() const {
    return acquires() || What == UserUndo || What == Orphaned;
  }
  bool runsOnCommit() const { return releases() || What >= AfterCommit; }

  Kind What;
  void (*Run)(const Action &);
  void *Object;
  /// The bytes of memory, or the number of the exception that holds an object.
  Word Size = 0;
  void *Extra[2] = {};
};

struct ActionLog : Log<Action> {
  static constexpr Word LeastAllowance = 1 << 20;

  /// Bytes since the last search for what can be given back, and how many more
  /// than the least may come before the next.
  Word Acquired, Allowance;
  /// To be run between this attempt and the next.
  Action Awaited;
};

/// Runs the action at once where no rollback can follow.
void whenCommitted(Thread &T, const Action &Step);
/// Records that \p Step gives back what was just acquired, if a rollback can
/// follow.
void whenUndone(Thread &T, const Action &Step);

/// Runs the actions from number \p First on, after the commit.
void commitActions(Thread &T, Word First);
/// Runs and removes the actions of a block that is being undone.
void undoActions(Thread &T, const Frame &F);
/// All since \p F began will now stand, so nothing need wait for the commit.
void settle(Thread &T, const Frame &F);
/// The memory that \p F has allocated, sorted for anyHolds. The caller releases
/// the log.
Log<Range> allocatedSince(Thread &T, const Frame &F);
bool anyHolds(const Log<Range> &Sorted, Word Address);
/// Gives back what the transaction has both acquired and released, if there is
/// enough of it. May abandon the attempt.
void reclaimIfDue(Thread &T);

} // namespace tmlower::runtime
