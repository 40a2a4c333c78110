#include "plugin/syntax/BlockSyntax.h"

#include "passes/Markers.h"

#include "clang/AST/Expr.h"
#include "clang/AST/StmtCXX.h"

using namespace tmlower;
using namespace clang;

static const CallExpr *asCallOf(const Stmt *S, StringRef Name) {
  const auto *E = dyn_cast_or_null<Expr>(S);
  const auto *Call = E ? dyn_cast<CallExpr>(E->IgnoreImplicit()) : nullptr;
  const FunctionDecl *F = Call ? Call->getDirectCallee() : nullptr;
  return F && F->getIdentifier() && F->getName() == Name ? Call : nullptr;
}

std::optional<BlockStatement> tmlower::asBlock(const Stmt &S,
                                               const ASTContext &Context) {
  const auto *Braces = dyn_cast<CompoundStmt>(&S);
  if (Braces && Braces->size() == 1)
    if (const auto *Try = dyn_cast<CXXTryStmt>(Braces->body_front()))
      Braces = Try->getTryBlock();
  if (!Braces || Braces->size() < 2)
    return std::nullopt;
  const Stmt *Second = Braces->body_begin()[1];
  const auto *Unless = dyn_cast<IfStmt>(Second);
  const CallExpr *Begin =
      asCallOf(Unless ? Unless->getCond() : Second, marker::Begin);
  Expr::EvalResult Flags;
  if (!Begin || Begin->isInstantiationDependent() ||
      !Begin->getArg(1)->EvaluateAsInt(Flags, Context))
    return std::nullopt;
  return BlockStatement{unsigned(Flags.Val.getInt().getZExtValue()),
                        Unless ? Unless->getThen() : Braces->body_back()};
}

const Expr *tmlower::flagsOfBegin(const Stmt &S) {
  const CallExpr *Begin = asCallOf(&S, marker::Begin);
  return Begin ? Begin->getArg(1) : nullptr;
}

Rollback tmlower::asRollback(const Stmt &S) {
  if (const CallExpr *Cancel = asCallOf(&S, marker::Cancel))
    return cast<IntegerLiteral>(Cancel->getArg(0))->getValue().isZero()
               ? Rollback::Cancel
               : Rollback::CancelOuter;
  return asCallOf(&S, marker::Retry) ? Rollback::Retry : Rollback::None;
}
