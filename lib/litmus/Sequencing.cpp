#include "litmus/Sequencing.h"

#include "clang/AST/Expr.h"

using namespace tmlower;
using namespace clang;

static bool isAccess(const Stmt &S) {
  const auto *Unary = dyn_cast<UnaryOperator>(&S);
  return isa<CallExpr, AtomicExpr, ArraySubscriptExpr>(S) ||
         (Unary && Unary->getOpcode() == UO_Deref);
}

/// Whether \p S accesses memory. The store to \p Assigned does not count, since
/// it follows both sides of its assignment.
static bool scan(const Stmt &S, const Stmt *Assigned, const Stmt *&Found) {
  const auto *Binary = dyn_cast<BinaryOperator>(&S);
  bool Counts = isAccess(S) && &S != Assigned;
  if (Binary && Binary->getOpcode() == BO_Assign) {
    Assigned = Binary->getLHS()->IgnoreParens();
    Counts = isAccess(*Assigned);
  }
  unsigned Accessing = 0;
  for (const Stmt *Each : S.children())
    Accessing += Each && scan(*Each, Assigned, Found);
  bool Unordered = isa<CallExpr, AtomicExpr, ArraySubscriptExpr>(S) ||
                   (Binary && !Binary->isLogicalOp() && !Binary->isCommaOp());
  if (Unordered && Accessing > 1 && !Found)
    Found = &S;
  return Counts || Accessing > 0;
}

const Stmt *litmus::findUnsequenced(const Stmt &Body) {
  const Stmt *Found = nullptr;
  scan(Body, nullptr, Found);
  return Found;
}
