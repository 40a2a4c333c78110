// Finds, in the AST, the code that can only end the program.
#pragma once

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

namespace clang {
class ASTContext;
class CompoundStmt;
class Expr;
class FunctionDecl;
class Stmt;
} // namespace clang

namespace tmlower {

class SourceEndings {
public:
  explicit SourceEndings(const clang::ASTContext &Context) : Context(Context) {}

  /// Whoever begins \p Code never gets past it.
  bool endsProgram(const clang::Stmt *Code);
  /// The statements of \p List that lead only to the end.
  llvm::SmallVector<const clang::Stmt *>
  doomedIn(const clang::CompoundStmt &List);

private:
  bool endsProgram(const clang::FunctionDecl *F);
  bool bothEnd(const clang::Expr *Condition, const clang::Stmt *Then,
               const clang::Stmt *Else);
  bool throwsInSight(const clang::FunctionDecl &Root);
  /// Whether \p Code may jump to somewhere other than what follows it.
  bool mayLeave(const clang::Stmt *Code, bool InLoop = false,
                bool InSwitch = false);

  const clang::ASTContext &Context;
  llvm::DenseMap<const clang::FunctionDecl *, bool> Known;
  unsigned Depth = 0;
};

} // namespace tmlower
