// Confirms that a program is miscompiled, and tidies it for the reader.
#pragma once

#include "confirm/Outcome.h"
#include "confirm/Program.h"

#include <functional>

namespace tmlower {

/// Other rows that make the same events as one, in programs that may have fewer
/// races.
using RowForms = std::function<std::vector<const Row *>(const Row &)>;

class MiscompilationJudge {
public:
  MiscompilationJudge(const cat::Model &Source, const cat::Model &Target,
                      Heartbeat Tick)
      : Source(Source), Target(Target), Tick(std::move(Tick)) {}

  /// The program is race-free, the source forbids the run's outcome, and the
  /// target allows the run.
  bool confirms(const Program &P);
  /// Tries each set of guards, fewest first, and keeps the first that does.
  bool confirmsWithSomeGuards(Program &P);
  /// Tries \p Confirms with each of the \p Forms of every operation, and keeps
  /// the first with which it holds.
  static bool inSomeForm(Program &P, const RowForms &Forms,
                         const std::function<bool()> &Confirms);
  /// Drops blocks and guards and weakens orders while it stays miscompiled.
  void simplify(Program &P, const Mapping &Map);

private:
  bool simplifyOnce(Program &P, const Mapping &Map);

  cat::Evaluator Source, Target;
  Heartbeat Tick;
};

} // namespace tmlower
