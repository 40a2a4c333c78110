// Regular expressions over walks, with intersection. They are run by their
// partial derivatives (Antimirov 1996), so a product is built only on demand.
#pragma once

#include "proof/Alphabet.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/Allocator.h"

#include <deque>

namespace tmlower::proof {

using TermId = unsigned;

/// Thrown when a model makes more terms or states than a proof may hold.
struct TooLarge {};

class Terms {
public:
  /// No walk, and every walk of no edge.
  static constexpr TermId Nothing = 0, Stay = 1;

  explicit Terms(unsigned NumSites);

  TermId test(const SiteSet &Sites);
  TermId edge(Link Needs);
  TermId either(TermId A, TermId B);
  TermId both(TermId A, TermId B);
  TermId then(TermId A, TermId B);
  TermId star(TermId A);
  TermId plus(TermId A) { return then(A, star(A)); }
  TermId reversed(TermId Id);
  /// Every walk from a site of \p From to one of \p To.
  TermId anyWalk(const SiteSet &From, const SiteSet &To);

  bool mayEnd(TermId Id, SiteId At) const { return All[Id].Ends[At]; }
  /// What may be left to accept after one edge. Valid until the next call.
  llvm::ArrayRef<TermId> after(TermId Id, SiteId From, Link Known, SiteId To);

private:
  enum Kind : unsigned { Test, Edge, Either, Both, Then, Star };
  struct Term {
    Kind What;
    /// Its operands, or the facts of an edge.
    unsigned A, B;
    /// Where it accepts a walk of no edge.
    SiteSet Ends;
  };

  /// What is left to accept after one edge with those facts.
  struct Move {
    Link Needs;
    TermId Rest;

    auto operator<=>(const Move &) const = default;
  };

  TermId make(Kind What, unsigned A, unsigned B, const SiteSet &Ends);
  bool isTest(TermId Id) const { return All[Id].What == Test; }
  llvm::ArrayRef<Move> moves(TermId Id, SiteId From);
  std::vector<Move> findMoves(TermId Id, SiteId From);
  /// A term for the same walks from \p At, less the tests that it starts with.
  TermId arrivedAt(TermId Id, SiteId At);
  TermId findArrivedAt(TermId Id, SiteId At);

  std::deque<Term> All;
  llvm::DenseMap<SiteSet, TermId> Tests;
  llvm::DenseMap<std::tuple<unsigned, unsigned, unsigned>, TermId> Known;
  llvm::DenseMap<TermId, TermId> Reversed;
  llvm::DenseMap<std::pair<TermId, SiteId>, llvm::ArrayRef<Move>> Moves;
  llvm::DenseMap<std::pair<TermId, SiteId>, TermId> Arrivals;
  llvm::BumpPtrAllocator Storage;
  std::vector<TermId> Next;
  TermId Anything;
};

} // namespace tmlower::proof
