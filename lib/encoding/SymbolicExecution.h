// All executions that fit in a row of slots, as formulas.
#pragma once

#include "encoding/Matrix.h"
#include "execution/Execution.h"

#include <array>

namespace tmlower {

/// A place for an event, which may or may not be filled.
struct Slot {
  Lit Exists;
  std::array<Lit, NumTags> Tags = {};

  Lit &operator[](Tag T) { return Tags[unsigned(T)]; }
  Lit operator[](Tag T) const { return Tags[unsigned(T)]; }
  /// Fills it with such an event if \p When holds.
  void fill(Circuit &C, Lit When, TagSet With);
};

/// No tag or relation ever holds of an empty slot.
struct SymbolicExecution {
  std::vector<Slot> Slots;
  std::array<Matrix, NumBases> Bases;

  explicit SymbolicExecution(std::vector<Slot> Events = {});
  unsigned size() const { return Slots.size(); }
  Matrix &operator[](Base Which) { return Bases[unsigned(Which)]; }
  const Matrix &operator[](Base Which) const { return Bases[unsigned(Which)]; }
  Lit isAccess(Circuit &C, unsigned I) const {
    return C.either(Slots[I][Tag::Read], Slots[I][Tag::Write]);
  }

  // The steps of building one, in order. Their arguments may be true of empty
  // slots too.
  void setThreads(Circuit &C, const Matrix &SameThread);
  void setLocations(Circuit &C, const Matrix &SameLocation);
  /// Also sets the Committed and Failed tags.
  void setTransactions(Circuit &C, const Matrix &SameTransaction,
                       const std::vector<Lit> &Fails);
  /// Lets the solver choose rf and co. A read with no rf reads initial memory.
  void chooseCommunication(Circuit &C);
  /// Derives fr, and appends the slots of the initial writes.
  void finish(Circuit &C);

  /// Empties a slot. All other edges stay, fr among them.
  void remove(unsigned Index);
};

/// An equivalence on the events for which \p Members holds.
Matrix freshEquivalence(Circuit &C, const std::vector<Lit> &Members);

/// Relates I and J if each of I+1 to J \p Joins the one before it. It is
/// symmetric, and the diagonal is \p Inside.
Matrix runs(Circuit &C, const std::vector<Lit> &Inside,
            const std::vector<Lit> &Joins);

} // namespace tmlower
