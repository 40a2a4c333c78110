// Lists what a piece of code does that bears on its being transaction-safe.
#pragma once

#include "plugin/safety/SourceEndings.h"

#include "clang/Basic/SourceLocation.h"

#include <string>
#include <vector>

namespace clang {
class ASTContext;
class CXXCatchStmt;
class CXXRecordDecl;
class FunctionDecl;
class FunctionType;
class Stmt;
} // namespace clang

namespace tmlower {

/// A call, explicit or not, or else something that is unsafe in itself.
struct Step {
  clang::SourceLocation Where;
  const clang::FunctionDecl *Callee = nullptr;
  bool IsVirtual = false;
  const char *Hazard = nullptr;
  /// It is not written in the code, and is left to the pass to judge.
  bool IsHidden = false;
  /// For a call through a pointer.
  const clang::FunctionType *CalledType = nullptr;
  /// For a throw of a class.
  const clang::CXXRecordDecl *Thrown = nullptr;
  /// Those of the try blocks around it.
  std::vector<const clang::CXXCatchStmt *> Handlers = {};
};

std::vector<Step> stepsOf(const clang::Stmt &Code, clang::ASTContext &Context,
                          SourceEndings &Ends);
/// With a constructor's initializers, or a destructor's members and bases.
std::vector<Step> stepsOf(const clang::FunctionDecl &Definition,
                          SourceEndings &Ends);

} // namespace tmlower
