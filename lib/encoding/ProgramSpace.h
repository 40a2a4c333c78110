// All source programs of one shape, each with all runs of its compiled code.
#pragma once

#include "encoding/BlockLayout.h"
#include "encoding/Sketch.h"
#include "encoding/TargetEncoding.h"

#include <optional>

namespace tmlower {

struct ProgramFeatures {
  const Mapping *Map = nullptr;
  /// The rows to choose from, and those for where no atomic may stand.
  std::vector<const Row *> Rows, PlainRows;
  bool Guards = false, FailedBlocks = false, Fallback = false;
};

class ProgramSpace {
public:
  /// With \p Pinned, only those with its rows and blocks.
  ProgramSpace(Circuit &C, const Shape &Fixed, const ProgramFeatures &Features,
               const Sketch *Pinned);

  const SymbolicExecution &source() const { return Source; }
  const TargetEncoding &target() const { return *Target; }
  /// \p Witness is an order of the target's slots, from ModelEncoder.
  void breakSymmetry(const std::optional<Matrix> &Witness) const;
  std::vector<Lit> decisions() const;

private:
  void pin(const Sketch &Operations);
  void pinLocations(const Sketch &Operations, const Matrix &SameLocation);
  void chooseOperation(unsigned At, std::vector<Slot> &Slots);
  void chooseBlockRows(unsigned At);
  void separateWidths(const Matrix &SameLocation) const;
  void buildSource(const Matrix &SameLocation);

  Circuit &C;
  const ProgramFeatures &Features;
  ThreadLayout Threads;
  BlockLayout Blocks;
  std::vector<Position> Positions;
  /// For each position: its block is locked; a read-modify-write starts there.
  std::vector<Lit> Locked, StartsRmw;
  /// For each position, if pinned: the one row that starts there, or none.
  std::vector<std::vector<const Row *>> PinnedRows;
  SymbolicExecution Source;
  std::optional<TargetEncoding> Target;
};

/// Chooses exactly one of the alternatives of \p Id if \p When holds.
void chooseAlternative(Circuit &C, const Mapping &Map, RowId Id, Lit When,
                       std::vector<RowChoice> &Into);

} // namespace tmlower
