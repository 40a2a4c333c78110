// Compiles a symbolic program. Each instruction that might be emitted has a
// fixed slot, so the mapping from source to target is never searched for.
#pragma once

#include "confirm/Program.h"
#include "encoding/Shape.h"
#include "encoding/SymbolicExecution.h"
#include "smt/Solver.h"

namespace tmlower {

struct RowChoice {
  Lit Chosen;
  const Row *Code;
};

/// What stands at one source event. At most one row of a part is chosen. A
/// read-modify-write stands at its read, and takes the next position too.
struct Position {
  enum Part { Opening, Subscribing, Own, Closing, NumParts };

  std::array<std::vector<RowChoice>, NumParts> Parts;
  Lit Guards, Fails;
};

class TargetEncoding {
public:
  TargetEncoding(Circuit &C, const Architecture *Target,
                 std::vector<Position> Positions, const ThreadLayout &Threads,
                 const Matrix &SameLocation);

  const SymbolicExecution &execution() const { return X; }
  /// A relation on the slots, as it holds between the positions' own accesses.
  Matrix project(const Matrix &OnSlots) const;
  /// Fills in rf and co of a source execution with one slot a position.
  void projectCommunication(SymbolicExecution &Source) const;
  /// Nothing else reads from this position's own row.
  Lit isUnread(unsigned At) const;

  Program decode(smt::Solver &Values) const;
  /// The variables that decode() looks at, but for the guards.
  std::vector<Lit> decisions() const;

private:
  enum Segment {
    Opening,
    Subscribing,
    Before,
    Principal,
    After,
    Closing,
    NumSegments
  };
  enum class Memory { None, Own, Lock, Stack };

  /// One micro-operation of a row.
  struct Step {
    Instruction::Kind What;
    TagSet Tags = {};
    bool Paired = false;
    unsigned Position = 0;
    Segment In = Opening;
    unsigned Offset = 0;
  };
  struct Placement {
    RowChoice Choice;
    unsigned Position;
    std::vector<Step> Steps;
  };
  /// Rows that are never chosen together share columns.
  struct Column {
    Instruction::Kind What;
    Memory Touches;
    unsigned Position;
    /// The first slot at or after it; its own if it is an event.
    unsigned Slot = 0;
  };

  void place(const RowChoice &Choice, unsigned At, Position::Part Part);
  void numberSlots();
  const Column &columnOf(const Step &S) const {
    return Columns[S.Position][S.In][S.Offset];
  }
  unsigned slotOf(const Step &S) const { return columnOf(S).Slot; }
  void encodeEvents(const ThreadLayout &Threads);
  void encodeTransactions();
  void encodeDependencies();
  void addBranch(Lit When, unsigned Read, unsigned FirstSlot);
  void requireFreeLock();

  Circuit &C;
  const Architecture *Target;
  std::vector<Position> Positions;
  std::vector<Lit> Continues;
  Matrix SameLocation;
  std::vector<Placement> Placements;
  std::vector<std::array<std::vector<Column>, NumSegments>> Columns;
  std::vector<Column> SlotColumns;
  /// The first slot of each segment of each position.
  std::vector<std::array<unsigned, NumSegments + 1>> Starts;
  SymbolicExecution X;
};

} // namespace tmlower
