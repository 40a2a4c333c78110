// What the front end knows of code that is not the program's own.
#pragma once

#include "clang/AST/Mangle.h"

namespace tmlower {

class Libraries {
public:
  explicit Libraries(clang::ASTContext &Context)
      : Context(Context), Symbols(Context) {}

  /// It is a builtin or a library's function that a transaction may call.
  bool isSafe(const clang::FunctionDecl &F);
  /// Its symbol is one that the C or C++ library has.
  bool hasSystemName(const clang::FunctionDecl &F);
  /// And it is indeed theirs.
  bool isOfSystem(const clang::FunctionDecl &F);
  /// Its users cannot annotate it, and its virtual functions are compiled, and
  /// so can be instrumented, wherever an object is made.
  bool isOfHeaderLibrary(const clang::CXXRecordDecl &Class) const;

private:
  bool isListed(const clang::FunctionDecl &F);
  bool isSafeBuiltin(const clang::FunctionDecl &F) const;
  bool isInSystemHeader(const clang::Decl &D) const;

  clang::ASTContext &Context;
  clang::ASTNameGenerator Symbols;
};

} // namespace tmlower
