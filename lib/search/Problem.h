// A question that is answered size by size, and case by case within a size.
#pragma once

#include "confirm/Outcome.h"
#include "encoding/Shape.h"
#include "encoding/Sketch.h"
#include "search/Finding.h"
#include "search/Reductions.h"
#include "search/Statement.h"
#include "smt/Solver.h"

namespace tmlower {

struct Case {
  Shape Fixed;
  /// Which part of the question, where it has several.
  unsigned Part = 0;
  /// If set, it stands alone: it has all the parts, and may assume nothing of
  /// other shapes or smaller sizes.
  const Sketch *Pinned = nullptr;
};

/// One case's formula and solver.
struct Query {
  Query(smt::Engine Engine, smt::Cancellation &Cancel)
      : Tick([&Cancel] { Cancel.check(); }), C(Tick),
        Solver(C, Engine, Cancel) {}

  /// Rules out the present values of these variables.
  void exclude(const std::vector<Lit> &Decisions) {
    std::vector<Lit> Differs;
    for (Lit Each : Decisions)
      Differs.push_back(Solver.value(Each) ? !Each : Each);
    C.require(C.any(Differs));
  }

  Heartbeat Tick;
  Circuit C;
  smt::Solver Solver;
};

struct GeneratedTest {
  Execution Shown;
  bool Forbidden;
};

struct CaseResult {
  std::optional<Finding> Found;
  std::vector<GeneratedTest> Tests;
};

class Problem {
public:
  virtual ~Problem() = default;

  /// In a few words, for people.
  virtual std::string title() const = 0;
  /// Differs whenever the cases or their answers could.
  virtual std::string identity() const = 0;
  virtual const Reductions &reductions() const = 0;
  /// The pairs of orders of compare-exchange that it might cover, but does not.
  virtual std::vector<std::string> leftOut() const { return {}; }
  /// It lists tests, and so has no verdict.
  virtual bool generatesTests() const { return false; }
  virtual std::vector<Case> cases(unsigned Size) const = 0;
  /// Called on several threads at once. May throw smt::Interrupted.
  virtual CaseResult solve(const Case &Which, Query &Q) const = 0;

  /// The question for every size. Throws InputError if it has no such form.
  virtual Statement statement() const;
  virtual Shape shapeOf(const Sketch &Operations) const;
};

/// One case for each shape and part; or one open shape if \p Use says so.
std::vector<Case> casesOf(unsigned Size, const Reductions &Use,
                          const ThreadPatterns &Patterns, unsigned Parts = 1);

} // namespace tmlower
