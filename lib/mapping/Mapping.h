// A mapping file: which instructions stand for each source operation.
#pragma once

#include "arch/Architecture.h"
#include "support/SourceText.h"

#include <array>

namespace tmlower {

enum class RowId {
  LoadPlain,
  LoadRelaxed,
  LoadAcquire,
  LoadSeqCst,
  StorePlain,
  StoreRelaxed,
  StoreRelease,
  StoreSeqCst,
  RmwRelaxed,
  RmwAcquire,
  RmwRelease,
  RmwAcqRel,
  RmwSeqCst,
  FenceAcquire,
  FenceRelease,
  FenceAcqRel,
  FenceSeqCst,
  Begin,
  Commit,
  LockAcquire,
  LockRelease,
  Subscribe,
  Count
};
constexpr unsigned NumRows = unsigned(RowId::Count);

enum class Section { Load, Store, Rmw, Fence, Transaction, Lock };

struct RowInfo {
  Section In;
  const char *SectionName;
  const char *Key;
  /// The memory order of an atomic operation.
  std::optional<Tag> Order = std::nullopt;
};
const RowInfo &rowInfo(RowId Id);
/// As in "load.acquire".
std::string rowName(RowId Id);

struct Row {
  RowId Id;
  std::vector<const Instruction *> Instructions;
  SourcePosition Where = {};

  bool holds(Instruction::Kind What) const;
  /// As in "[ld, ctrl, isync]".
  std::string str() const;
};

struct Mapping {
  struct ModelName {
    std::string Name;
    SourcePosition Where;
  };

  std::string File;
  const Architecture *Target = nullptr;
  ModelName SourceModel, TargetModel;
  /// "blocks: atomic": only blocks without atomic operations run in hardware.
  bool OnlyAtomicBlocks = false;
  /// The sequences that each operation may be compiled to. The transaction and
  /// lock rows have one each, or none where the file has no such section.
  std::array<std::vector<Row>, NumRows> Rows;

  const std::vector<Row> &alternatives(RowId Id) const {
    return Rows[unsigned(Id)];
  }
  const Row &row(RowId Id) const { return alternatives(Id).at(0); }
  bool hasTransactions() const { return !alternatives(RowId::Begin).empty(); }
  bool hasLock() const { return !alternatives(RowId::Subscribe).empty(); }
  /// Throws InputError unless it has transaction and lock sections.
  void requireLock(const std::string &NeededBy) const;
  /// Unless its row already has those instructions.
  void addAlternative(const Row &New);
  /// Adds \p Other's rows as alternatives, as when objects from two compilers
  /// are linked. Throws InputError if it is for another target.
  void mixWith(const Mapping &Other);
  /// Its sections, as a mapping file has them.
  std::string rowsText() const;
};

// These throw InputError.
Mapping parseMapping(const SourceText &Source);
/// \p NameOrPath is a file, or else the name of a shipped mapping.
Mapping loadMapping(const std::string &NameOrPath);
/// What the plugin emits for \p Target, whatever the current folder holds.
Mapping shippedMapping(const Architecture *Target);
std::vector<std::string> shippedMappingNames();

} // namespace tmlower
