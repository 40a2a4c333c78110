// Follows the micro-operations of one thread, and forks where they may.
#pragma once

#include "litmus/PathState.h"

#include <set>

namespace tmlower::litmus {

class PathExplorer {
public:
  /// What the threads so far have taken of the limits.
  struct Usage {
    size_t Events = 0, Terms = 0, BytesCopied = 0;
  };

  /// The loops in \p Bounded are cut. All others are run to their ends.
  PathExplorer(const Test &Owner, unsigned Index, const PathOptions &Options,
               const std::set<unsigned> &Bounded, Usage Before)
      : Used(Before), Owner(Owner), Own(Owner.Threads[Index]), Index(Index),
        Options(Options), Bounded(Bounded), Before(Before) {}

  /// Gives the backward jump of a loop that must be bounded too, if one must.
  std::optional<unsigned> explore();

  std::vector<Path> Found;
  Usage Used;
  unsigned MostTurns = 0;

private:
  using State = PathState;

  // Paths.cpp
  [[noreturn]] void fail(const MicroOp &At, const std::string &Cause) const {
    Owner.Source.fail(At.Offset, Cause);
  }
  void checkLimits(const State &S, const MicroOp &Now);
  /// The outermost that may be left on what it reads.
  std::optional<unsigned> loopLeftByChoice() const;
  std::optional<unsigned> longestLoop() const;
  State copy(const State &S);
  /// Sets aside a copy in which the condition is as given, unless it cannot be.
  State *fork(const State &S, const Tracked &Condition, bool IsNonzero,
              const MicroOp &At);
  static void stop(State &S) { S.Next = UINT32_MAX; }
  void finish(State &S, Path::Ending How, size_t Offset);
  void jump(State &S, unsigned To, const MicroOp &From);
  void execute(State &S, const MicroOp &Op);
  void select(State &S, const MicroOp &Op);
  void branch(State &S, const MicroOp &Op);
  void begin(State &S, const MicroOp &Op);
  void abort(State &S, const MicroOp &Op);
  void undoWrites(State &S, unsigned FirstEffect) const;

  // PathAccesses.cpp
  struct Target {
    Value Address;
    const Dependencies &On;
  };
  Effect &addEffect(State &S, const MicroOp &Op, TagSet Tags) const;
  Effect &addAccess(State &S, const MicroOp &Op, TagSet Tags, Target At) const;
  Tracked read(State &S, const MicroOp &Op, TagSet Tags, Target At) const;
  Effect &write(State &S, const MicroOp &Op, Target At, const Tracked &Stored,
                const EffectSet &PairedWith) const;
  void chooseAddress(State &S, const MicroOp &Op);
  void access(State &S, const MicroOp &Op, Target At);
  void storeExclusive(State &S, const MicroOp &Op, Target At);
  void compareExchange(State &S, const MicroOp &Op, Target At, bool Succeeds,
                       bool Speculates);

  const Test &Owner;
  const Thread &Own;
  unsigned Index;
  const PathOptions &Options;
  const std::set<unsigned> &Bounded;
  const Usage Before;
  std::vector<State> Waiting;
  /// The most that any path has made of each loop that is not bounded.
  std::map<unsigned, State::Loop> Longest;
  std::set<unsigned> ForkedBranches;
  std::optional<unsigned> Endless;
  size_t Steps = 0;
};

} // namespace tmlower::litmus
