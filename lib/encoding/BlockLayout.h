// Lets the solver choose which runs of events are transactions.
#pragma once

#include "encoding/Shape.h"

namespace tmlower {

struct BlockLayout {
  BlockLayout(Circuit &C, const ThreadLayout &Threads, bool Allowed,
              bool MayFail);

  Lit joins(unsigned I) const { return I < Joins.size() ? Joins[I] : False; }
  Lit opens(Circuit &C, unsigned I) const {
    return C.both(Inside[I], !joins(I));
  }
  Lit closes(Circuit &C, unsigned I) const {
    return C.both(Inside[I], !joins(I + 1));
  }
  /// A fresh choice for each block, repeated on each of its events.
  std::vector<Lit> perBlockChoice(Circuit &C) const;

  /// Joins[I]: event I is in the block of event I-1.
  std::vector<Lit> Inside, Joins, Fails;
};

} // namespace tmlower
