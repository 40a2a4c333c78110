// A grammar of walks. Where two walks stand side by side, both are there, and
// the target may follow whichever it likes.
#pragma once

#include "proof/Alphabet.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

namespace tmlower::proof {

using PatternId = unsigned;

/// One edge, or no edge at all if it Stays.
struct Letter {
  SiteId From, To;
  Link Known;
  bool Stays = false;
  /// For one that stays: the point is the anchor, unless there is one already.
  bool Anchors = false;

  auto operator<=>(const Letter &) const = default;
};

struct Pattern {
  enum Kind { Letters, Either, Then, Both };

  Kind What;
  /// Either has any number, and may lead back to itself. The others have two.
  std::vector<PatternId> Parts = {};
  std::vector<Letter> Choices = {};
  bool IsDeclared = false;

  auto operator<=>(const Pattern &) const = default;
};

class Patterns {
public:
  static constexpr PatternId Nothing = 0;

  Patterns() { letters({}); }

  const Pattern &operator[](PatternId Id) const { return All[Id]; }
  size_t size() const { return All.size(); }

  PatternId letters(std::vector<Letter> Choices);
  PatternId stay(const SiteSet &Sites, bool Anchors = false);
  PatternId either(std::vector<PatternId> Parts);
  PatternId then(const std::vector<PatternId> &Parts);
  PatternId both(PatternId A, PatternId B);
  PatternId plus(PatternId Step);
  PatternId reversed(PatternId Id);
  /// The same walks, with an anchor before each run of communication that
  /// starts outside all recursion and all walks side by side.
  PatternId anchored(PatternId Id, const SiteSet &Sites);
  /// Whether \p Part is \p Whole, or one of the alternatives that it lists.
  bool lists(PatternId Whole, PatternId Part) const {
    return Whole == Part || (All[Whole].What == Pattern::Either &&
                             llvm::is_contained(All[Whole].Parts, Part));
  }
  /// For recursion: a pattern that can be used before it is defined.
  PatternId declare();
  void define(PatternId Declared, std::vector<PatternId> Parts);

private:
  PatternId make(const Pattern &New);
  bool communicates(PatternId Id);

  std::vector<Pattern> All;
  std::map<Pattern, PatternId> Known;
  std::map<PatternId, PatternId> Repeated, Reversed, Anchored;
  std::map<PatternId, bool> Communicates;
};

} // namespace tmlower::proof
