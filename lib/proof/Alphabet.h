// The kinds of point that a walk through an execution can visit.
#pragma once

#include "mapping/Mapping.h"
#include "proof/Theory.h"

#include "execution/Execution.h"

#include "llvm/ADT/BitVector.h"

namespace tmlower::proof {

using SiteId = unsigned;
using SiteSet = llvm::BitVector;

/// Which model looks at an execution: the one to be proved, or the one given.
enum class Side { Source, Target };
/// Code under the lock is compiled like code outside any block, so one site
/// stands for both.
enum class BlockKind { None, Hardware, MaybeLocked };

/// A kind of target event, or of a place in a thread that is between events.
struct Site {
  enum Memory { Nothing, Data, Lock, Stack, Anywhere };

  /// Nothing where that side has no event here.
  std::optional<TagSet> Source, Target;
  BlockKind In = BlockKind::None;
  Memory Touches = Nothing;
  unsigned Widths = AnyWidth;
  /// The piece that it belongs to, if to one alone, and its place there.
  int Piece = -1;
  unsigned Index = 0;

  const std::optional<TagSet> &tags(Side Of) const {
    return Of == Side::Source ? Source : Target;
  }
  bool is(Tag T, Side Of = Side::Target) const {
    return tags(Of) && tags(Of)->has(T);
  }
};

/// Events that always occur together, in this order: a row, or a pair.
struct Piece {
  enum Role { Operation, Begins, Commits, Locks, Unlocks };

  Role Is = Operation;
  const Row *Code = nullptr;
  /// In compiled code, the first and the last are the gaps around it.
  std::vector<SiteId> Points = {};
  /// From each point to each later one.
  std::vector<std::vector<Link>> Links = {};
  /// Indices of Points.
  std::optional<unsigned> LastRead = {}, LastWrite = {};
};

/// The programs that a proof is about. It points into Map.
struct ProgramScope {
  const Mapping *Map;
  /// The rows of operations, and those for where no atomic may stand.
  std::vector<const Row *> Rows, PlainRows;
  /// A block runs under the lock, or in hardware and subscribed to it.
  bool WithLock = false;
  /// The source relation between the events of one block.
  Base BlockRelation = Base::Stxn;
};

struct Alphabet {
  std::vector<Site> Sites;
  std::vector<Piece> Pieces;
  /// In compiled code, the sites of the gaps between rows.
  std::optional<SiteId> GapInHardware, GapOutside;
  Base BlockRelation = Base::Stxn;
  /// The lemma WholeUpdates is true by construction.
  bool HasWholeUpdates = false;

  /// Each row that begins a block must begin a transaction.
  static Alphabet ofCompiledCode(const ProgramScope &Scope);
  /// Both sides see the same events. Each of \p Forms is one event, or the
  /// read and the write of a read-modify-write.
  static Alphabet ofExecutions(const std::vector<std::vector<TagSet>> &Forms,
                               bool HasWholeUpdates);

  bool isCompiled() const { return GapOutside.has_value(); }
  template <typename Predicate> SiteSet sitesWhere(Predicate Wanted) const {
    SiteSet Found(Sites.size());
    for (SiteId Id = 0; Id < Sites.size(); ++Id)
      Found[Id] = bool(Wanted(Sites[Id]));
    return Found;
  }
  SiteSet in(BlockKind Kind) const;
  SiteSet events(Side Of) const;
  SiteSet tagged(Tag T, Side Of = Side::Target) const;
  SiteSet accesses(Side Of = Side::Target) const;
  /// The writes by which a load puts back what it read.
  SiteSet writeBacks() const;
  /// What is known between two sites of one run of their piece.
  Link withinPiece(SiteId From, SiteId To) const;
  /// \p Known with all that follows from it; nothing if it cannot be.
  std::optional<Link> complete(const Theory &Using, Link Known, SiteId From,
                               SiteId To) const;
};

inline SiteSet operator&(SiteSet Left, const SiteSet &Right) {
  return Left &= Right;
}
inline SiteSet operator|(SiteSet Left, const SiteSet &Right) {
  return Left |= Right;
}
inline SiteSet operator-(SiteSet Left, const SiteSet &Right) {
  return Left.reset(Right);
}

} // namespace tmlower::proof
