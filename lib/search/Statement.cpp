#include "search/Statement.h"

using namespace tmlower;

Statement tmlower::statementAbout(const proof::ProgramScope &Scope,
                                  const cat::Model &Source,
                                  const cat::Model &Target, unsigned Bound) {
  Statement Made{&Source,
                 &Target,
                 Scope.Map->Target,
                 [Scope] { return proof::Alphabet::ofCompiledCode(Scope); },
                 Bound,
                 {"accesses of mixed sizes"},
                 Scope.Map};
  if (Scope.Map->hasTransactions())
    Made.NotCovered.emplace_back("transactions that fail");
  for (const Row &Each : Scope.Map->alternatives(RowId::Begin))
    if (!Each.holds(Instruction::Begin))
      Made.Obstacle = Each.Where.str() + ": a block that is no transaction is "
                                         "outside the method of proof";
  return Made;
}
