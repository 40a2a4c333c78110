// Keeps the logs in proportion to the distinct data that a transaction touches.
// The barriers only append, and the work is done when a log is full.
#pragma once

#include "runtime/core/State.h"

namespace tmlower::runtime {

/// Finds entries of a log by key, in one stretch of the log at a time.
class LogIndex {
public:
  explicit LogIndex(Word Entries) {
    while (Count < 2 * Entries)
      Count *= 2;
    Places = mapArray<Word>(Count);
  }
  LogIndex(const LogIndex &) = delete;
  ~LogIndex() { unmapArray(Places, Count); }

  /// Holds the number, counted from one, of the entry in \p Stretch that
  /// \p Matches. Any number outside the stretch means that there is none.
  template <typename Test> Word &find(Word Key, Range Stretch, Test Matches) {
    for (Word At = hashOf(Key);; ++At)
      if (Word &Place = Places[At & (Count - 1)];
          !Stretch.holds(Place - 1) || Matches(Place - 1))
        return Place;
  }

private:
  Word Count = 2, *Places;
};

/// Removes entries that were made since \p Root began, and moves each frame's
/// \p Mark to match.
template <typename Entry, typename Test>
void squeeze(Thread &T, const Frame &Root, Log<Entry> &Entries,
             Word Frame::*Mark, Test IsDead) {
  Word Live = Root.*Mark, At = Entries.Size;
  for (Word I = Root.*Mark; I < At; ++I)
    Live += !IsDead(Entries.Items[I]);
  for (Frame *F = T.Innermost; F != &Root; F = F->Outer) {
    while (At > F->*Mark)
      Live -= !IsDead(Entries.Items[--At]);
    F->*Mark = Live;
  }
  Entries.removeIf(IsDead, Root.*Mark);
}

} // namespace tmlower::runtime
