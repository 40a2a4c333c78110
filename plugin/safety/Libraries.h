// What the front end knows of code that is not the program's own.
#pragma once

#include "clang/AST/Mangle.h"

namespace tmlower {

class Libraries {
public:
  explicit Libraries(clang::ASTContext &Context)
      : Context(Context), Symbols(Context) {}

  /// Whether \p F is a builtin or a library's function that a transaction may
  /// call.
  bool isSafe(const clang::FunctionDecl &F);
  /// Whether the symbol of \p F is one that the C or C++ library has.
  bool hasSystemName(const clang::FunctionDecl &F);
  /// Whether \p F is a builtin, or the C or C++ library's own function.
  bool isOfSystem(const clang::FunctionDecl &F);
  /// Users cannot annotate a header library's class. Its virtual functions are
  /// compiled, and so can be instrumented, wherever an object is made.
  bool isOfHeaderLibrary(const clang::CXXRecordDecl &Class) const;

private:
  bool isListed(const clang::FunctionDecl &F);
  bool isSafeBuiltin(const clang::FunctionDecl &F) const;
  bool isInSystemHeader(const clang::Decl &D) const;

  clang::ASTContext &Context;
  clang::ASTNameGenerator Symbols;
};

} // namespace tmlower
