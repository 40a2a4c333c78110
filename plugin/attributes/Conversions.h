// Follows functions into pointers whose type promises an instrumented version.
#pragma once

#include "plugin/attributes/TypeMarks.h"

#include "llvm/ADT/MapVector.h"

namespace clang {
class InitListExpr;
class Sema;
} // namespace clang

namespace tmlower {

class Conversions {
public:
  explicit Conversions(const TypeMarks &Types) : Types(Types) {}

  void findIn(clang::Decl &D);
  /// Looks at \p Code alone, not at its children.
  void findIn(clang::Stmt &Code, const clang::Decl &Enclosing);

  /// Asks for the clones, now that it is known which functions have bodies.
  void finish(clang::Sema &S);

private:
  void convert(clang::Expr *Value, llvm::StringRef To, bool IsCast = false);
  void initialize(clang::InitListExpr &List);
  void pass(llvm::ArrayRef<clang::Expr *> Arguments,
            const clang::FunctionDecl &Callee);

  struct Conversion {
    clang::FunctionDecl *Function;
    /// The conversion is to a safe type, and no cast vouches for it.
    bool MustBeSafe;
  };
  const TypeMarks &Types;
  llvm::MapVector<clang::Expr *, Conversion> Found;
};

} // namespace tmlower
