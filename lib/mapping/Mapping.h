// A mapping file: which instructions stand for each source operation.
#pragma once

#include "arch/Architecture.h"
#include "support/SourceText.h"

#include <array>
#include <bitset>

namespace tmlower {

/// Five orders on success, by three on failure.
constexpr unsigned NumCasPairs = 15;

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
  /// Each pair of orders has a row for success, and then one for failure.
  FirstCas,
  Begin = FirstCas + 2 * NumCasPairs,
  Commit,
  LockAcquire,
  LockRelease,
  Subscribe,
  Count
};
constexpr unsigned NumRows = unsigned(RowId::Count);

constexpr RowId successRow(unsigned Pair) {
  return RowId(unsigned(RowId::FirstCas) + 2 * Pair);
}
constexpr RowId failureRow(unsigned Pair) {
  return RowId(unsigned(successRow(Pair)) + 1);
}
/// The row for the other way that the same compare-exchange can go.
constexpr RowId partnerRow(RowId Id) {
  constexpr unsigned First = unsigned(RowId::FirstCas);
  return RowId(First + ((unsigned(Id) - First) ^ 1));
}

/// A compare-exchange is an Rmw if it succeeds, and a Load if it fails.
enum class Section { Load, Store, Rmw, Fence, Transaction, Lock };

struct RowInfo {
  Section In;
  const char *SectionName;
  std::string Key;
  /// The memory order of an atomic operation.
  std::optional<Tag> Order = std::nullopt;
  std::optional<CasOrders> Cas = std::nullopt;

  bool isFailure() const { return Cas && In == Section::Load; }
};
const RowInfo &rowInfo(RowId Id);
/// As in "load.acquire" and "cas.acq_rel/acquire.failure".
std::string rowName(RowId Id);

constexpr unsigned AnyWidth = 1 | 2 | 4 | 8 | 16;

struct Row {
  RowId Id;
  std::vector<const Instruction *> Instructions;
  SourcePosition Where = {};
  /// The sizes in bytes that it is for, as bits. A location has one size.
  unsigned Widths = AnyWidth;

  bool holds(Instruction::Kind What) const;
  /// The same, where its last compare-and-swap fails.
  Row failing() const;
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
  /// lock rows have one each, or none where the file has no such section. The
  /// Nth success of a compare-exchange goes with its Nth failure.
  std::array<std::vector<Row>, NumRows> Rows;
  /// The pairs of orders that one of its files has no rows for.
  std::bitset<NumCasPairs> CasLeftOut;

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
  void addCas(const Row &Success, const Row &Failure);
  Mapping withoutCas() const;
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
