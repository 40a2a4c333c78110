// All programs of one shape that are made of critical sections, each of them
// locked or elided, with all runs of their compiled code.
#pragma once

#include "encoding/TargetEncoding.h"

#include <optional>

namespace tmlower {

class SectionSpace {
public:
  /// Pattern characters: lock(), unlock(), and a load or store.
  static constexpr char Lock = '(', Unlock = ')', Data = 'a';
  static std::vector<std::string> patterns(unsigned Length);

  /// The sections that have accesses, and the accesses in and between sections.
  struct Counts {
    unsigned FilledSections = 0, Inside = 0, Outside = 0;
  };
  static Counts count(const Shape &Fixed);

  SectionSpace(Circuit &C, const Shape &Fixed, const Mapping &Map);

  const SymbolicExecution &source() const { return Source; }
  const TargetEncoding &target() const { return *Target; }
  void breakSymmetry() const;

private:
  Slot choosePosition(unsigned At, const Mapping &Map);

  Circuit &C;
  ThreadLayout Threads;
  std::vector<Position> Positions;
  /// For each position: it is in a section; in that of the one before; which is
  /// elided. Open says whether a section is open after it.
  std::vector<Lit> Inside, Joins, Elided, Open;
  SymbolicExecution Source;
  std::optional<TargetEncoding> Target;
};

} // namespace tmlower
