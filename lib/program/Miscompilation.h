// Confirms that a program is miscompiled, and tidies it for the reader.
#pragma once

#include "cat/Evaluator.h"
#include "program/Program.h"

namespace tmlower {

class MiscompilationJudge {
public:
  MiscompilationJudge(const cat::Model &Source, const cat::Model &Target)
      : Source(Source), Target(Target) {}

  /// The program is race-free, the source forbids the run's outcome, and the
  /// target allows the run.
  bool confirms(const Program &P);
  /// Tries each set of guards, fewest first, and keeps the first that does.
  bool confirmsWithSomeGuards(Program &P);
  /// Drops blocks and guards and weakens orders while it stays miscompiled.
  void simplify(Program &P, const Mapping &Map);

private:
  bool simplifyOnce(Program &P, const Mapping &Map);

  cat::Evaluator Source, Target;
};

} // namespace tmlower
