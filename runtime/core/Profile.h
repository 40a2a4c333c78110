// TMLOWER_PROFILE: what each outermost block has cost. Each thread keeps its
// own figures, so that profiling adds no conflicts.
#pragma once

#include "runtime/core/Futex.h"
#include "runtime/core/State.h"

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
  /// In nanoseconds. The first includes the others.
  uint64_t Time, Waiting, Asleep;
  Conflict Conflicts[16];
  Reason Reasons[4];
};

/// Adds the time until it is destroyed to the running block's profile, if any.
class Stopwatch {
public:
  explicit Stopwatch(Thread &T,
                     uint64_t BlockProfile::*Kind = &BlockProfile::Waiting)
      : Total(T.Profile ? &(T.Profile->*Kind) : nullptr),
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

void startProfile(Thread &T, Frame &F);
void profileAbort(Thread &T, Cause Why);
void endProfile(Thread &T, Frame &F, bool HasCommitted);
void printProfile(const Process &P);

// These keep the commonest, and add to one that is there.
void addConflict(BlockProfile &To, BlockProfile::Conflict New);
void addReason(BlockProfile &To, const char *Text, Word Count);

} // namespace tmlower::runtime
