#include "cat/Fold.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::cat;

static bool isName(const Expr &E, const std::string &Name) {
  return E.What == Expr::Name && E.Text == Name;
}

static bool uses(const Expr &E, const std::string &Name, Budget &Limit) {
  auto Deeper = Limit.descend(E.Where);
  auto Uses = [&](const Expr &Part) { return uses(Part, Name, Limit); };
  return isName(E, Name) || llvm::any_of(E.Operands, Uses) ||
         llvm::any_of(E.Bindings, Uses);
}

const Expr *cat::foldingFunction(const Expr &Match, Budget &Limit) {
  const Expr &Set = Match.Operands[0], &Step = Match.Operands[2];
  const std::string &Rest = Match.Parameters[2];
  if (Set.What != Expr::Name || Match.Parameters[0] != "_" ||
      Step.What != Expr::Operator ||
      (Step.Text != "|" && Step.Text != "&" && Step.Text != "++"))
    return nullptr;
  const Expr *Function = nullptr;
  for (const Expr &Each : Step.Operands) {
    bool Recurs = Each.What == Expr::Apply &&
                  Each.Operands[0].What == Expr::Name &&
                  isName(Each.Operands[1], Rest) &&
                  (Step.Text != "++" || &Each == &Step.Operands.back());
    if (Recurs && !Function)
      Function = Each.Operands.data();
    else if (uses(Each, Rest, Limit) || uses(Each, Set.Text, Limit))
      return nullptr;
  }
  if (Function && llvm::is_contained(Match.Parameters, Function->Text))
    return nullptr;
  return Function;
}
