// TMLOWER_PROFILE: what each outermost block has cost. Each thread keeps its
// own figures, so that profiling adds no conflicts.
#pragma once

#include "runtime/core/Attempt.h"
#include "runtime/system/Kernel.h"

namespace tmlower::runtime {

struct BlockProfile {
  struct Conflict {
    Word Address, Count;
  };
  struct Reason {
    char Text[200];
    Word Count;
  };

  BlockProfile *Next;
  const Site *Block;
  /// A copy, since the block's library may be unloaded.
  char Where[256];
  Word Runs, Commits[int(Method::Count)], Aborts[int(Cause::Count)];
  /// In nanoseconds. Time includes Waiting and Asleep.
  uint64_t Time, Waiting, Asleep;
  Conflict Conflicts[16];
  Reason Reasons[4];
};

struct ThreadProfile {
  /// Null unless the running block is being profiled.
  BlockProfile *Running;
  /// The address of the latest conflict.
  Word ConflictsOn;
  const char *WhyAlone;
  Atomic<BlockProfile *> All;
};

/// The file is opened at start-up, since the program may give up opening files.
struct ProfileOutput {
  bool IsWanted;
  /// Null if the profile is to be text, on standard error.
  char *Path;
  /// A descriptor or an error, and what tells it from any that the program may
  /// put in its place.
  long File, Mark;
};

/// Adds the time until it is destroyed to the running block's profile, if any.
class Stopwatch {
public:
  explicit Stopwatch(const ThreadProfile &Of,
                     uint64_t BlockProfile::*Kind = &BlockProfile::Waiting)
      : Total(Of.Running ? &(Of.Running->*Kind) : nullptr),
        Start(Total ? nanoseconds() : 0) {}
  Stopwatch(const Stopwatch &) = delete;
  ~Stopwatch() {
    if (Total)
      *Total += nanoseconds() - Start;
  }

private:
  uint64_t *Total;
  uint64_t Start;
};

void profileAttempt(Thread &T, Frame &F);
/// A few profiled runs are instrumented, since only a clone can tell what is
/// unsafe.
bool profileNeedsClone(const Thread &T);
void profileAbort(Thread &T, Cause Why);
void endProfile(Thread &T, Frame &F, bool HasCommitted);
/// \p Setting is the value of TMLOWER_PROFILE.
void openProfile(ProfileOutput &To, const char *Setting);
void printProfile(const Process &P);

// A profile keeps only its commonest conflicts and reasons.
void addConflict(BlockProfile &To, BlockProfile::Conflict New);
void addReason(BlockProfile &To, const char *Text, Word Count);

} // namespace tmlower::runtime
