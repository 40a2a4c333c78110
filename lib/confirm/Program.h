// A source program, the row that each operation was compiled with, and one run
// of the compiled code. Nothing in this folder uses a solver.
#pragma once

#include "execution/Execution.h"
#include "mapping/Mapping.h"

namespace tmlower {

/// What one target load or store did in the run.
struct Access {
  static constexpr int Initial = -1;

  bool Writes = false;
  /// Unique in the program. Writes to a location are in co by this number.
  int Id = 0;
  int ReadsFrom = Initial;
};

struct Operation {
  Row Code;
  /// For a load, store or read-modify-write.
  int Location = Event::None;
  /// The rest of the thread runs only if it reads what it read in this run.
  bool Guards = false;
  /// For the operation that opens a block: the block is cancelled at its end.
  bool Cancels = false;
  std::vector<Access> Accesses = {};

  Section section() const { return rowInfo(Code.Id).In; }
  bool opensBlock() const {
    return Code.Id == RowId::Begin || Code.Id == RowId::LockAcquire;
  }
  bool closesBlock() const {
    return Code.Id == RowId::Commit || Code.Id == RowId::LockRelease;
  }
  bool reads() const {
    return section() == Section::Load || section() == Section::Rmw;
  }
};

struct Program {
  const Architecture *Target = nullptr;
  /// Blocks are critical sections of a lock, not transactions.
  bool BlocksAreSections = false;
  std::vector<std::vector<Operation>> Threads;
};

/// The memory accesses of a row, in order.
std::vector<Access> accessesOf(const Row &Code);
/// The tags of the source events of a row's operation, but for Read and Write.
TagSet sourceTags(const Row &Code);
/// The distinct rows that a program uses, in the order of the file.
std::vector<Row> rowsUsedBy(const Program &P);

/// The run, as the source and as the target see it.
struct ExecutionPair {
  /// The events of one operation.
  struct Origin {
    std::vector<unsigned> Source, Target;
  };

  Execution Source, Target;
  std::vector<std::vector<Origin>> Origins;

  std::vector<std::pair<unsigned, unsigned>> pi() const;
};

ExecutionPair executionsOf(const Program &P);

} // namespace tmlower
