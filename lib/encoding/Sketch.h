// A program's operations, without what they read.
#pragma once

#include "confirm/Program.h"

namespace tmlower {

struct Sketch {
  static constexpr int Outside = -1;

  struct Step {
    /// Null in an execution that is not compiled.
    const Row *Code;
    /// The tags of each of its events in the source.
    std::vector<TagSet> Events;
    /// Neighbours with one number are in one block.
    int Block = Outside;
    bool IsLocked = false;
    /// If two steps both have one, it says whether they have one location.
    std::optional<int> Location = {};

    bool operator==(const Step &) const = default;
  };

  /// It points into \p P.
  static Sketch of(const Program &P);
  /// With one thread or operation less. Given a \p Map, also with a load or a
  /// store in place of an update, and with stronger accesses in place of a
  /// fence.
  std::vector<Sketch> smallerOnes(const Mapping *Map) const;
  /// With relaxed accesses in place of plain ones, wherever \p Map lets them
  /// stand.
  Sketch withFewerRaces(const Mapping &Map) const;
  Sketch withFreeLocations() const;
  bool operator==(const Sketch &) const = default;

  std::vector<std::vector<Step>> Threads;
};

} // namespace tmlower
