// One path of each thread, joined into an execution whose rf and co are still
// being chosen, and the values that follow from those choices.
#pragma once

#include "litmus/Paths.h"

#include <optional>

namespace tmlower::litmus {

class Candidate {
public:
  /// Bytes of a location that every access takes all or none of. The execution
  /// has a location for each cell, and an event for each access to one.
  struct Cell {
    unsigned Location, Start, Bytes;
    /// The writes are in co once that has been chosen, the initial one first.
    llvm::SmallVector<unsigned, 8> Writes = {}, Reads = {};
    /// The one thread that accesses it, if there is only one.
    int Owner = Event::None;
  };

  explicit Candidate(const Test &Run) : Run(Run) { X.Language = Run.Language; }

  /// \p Chosen must outlive the calls that follow.
  void layOut(const std::vector<const Path *> &Chosen);
  /// A negative \p Write takes the choice back.
  void setSource(unsigned Read, int Write);

  /// Nothing if it needs a read that has no source yet, or its own value.
  std::optional<Value> valueOf(unsigned Thread, unsigned Term);
  /// Of the whole access that the event is a part of.
  std::optional<Value> valueOf(unsigned Event);
  /// With all its bits, whatever its type. Every choice has been made.
  Value finalValue(Place Where);
  /// The execution, with the names and values that a picture needs.
  Execution described();

  /// An access that is made of several events, and that another thread may see.
  const Effect *sharedSplitAccess() const;
  /// Whether an access takes only a part of an element or of another access.
  bool dependsOnByteOrder() const;

  Execution X;
  std::vector<Cell> Cells;

private:
  struct Span {
    unsigned First = 0, Count = 0;
  };
  struct Slot {
    uint64_t Round = 0;
    std::optional<Value> Held;
  };

  void cutIntoCells();
  void addEvents(unsigned Thread);
  void addRelations(unsigned Thread);
  Span cellsOf(unsigned Location, unsigned Start, unsigned Bytes) const;
  Value initialBytes(unsigned Location, unsigned Start, unsigned Bytes) const;
  template <typename Function>
  std::optional<Value> assemble(unsigned Location, unsigned Start,
                                unsigned Bytes, Function WriteOfCell);
  std::optional<Value> valueRead(unsigned Thread, const Term &Read);

  const Test &Run;
  const std::vector<const Path *> *Chosen = nullptr;
  /// By thread and effect.
  std::vector<std::vector<Span>> EventsOf;
  /// By event. An initial write has no effect.
  std::vector<const Effect *> EffectOf;
  std::vector<int> Source;
  /// The values of all terms, each valid in the round that found it.
  std::vector<Slot> Slots;
  std::vector<unsigned> FirstSlot, Pending;
  uint64_t Round = 0;
};

} // namespace tmlower::litmus
