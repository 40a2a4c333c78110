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
  /// The step is not written in the code, and is left to the pass to judge.
  bool IsHidden = false;
  /// The function type of a call through a pointer.
  const clang::FunctionType *CalledType = nullptr;
  /// The class that the step throws, if any.
  const clang::CXXRecordDecl *Thrown = nullptr;
  /// The handlers of the try blocks around the step.
  std::vector<const clang::CXXCatchStmt *> Handlers = {};
};

std::vector<Step> stepsOf(const clang::Stmt &Code, clang::ASTContext &Context,
                          SourceEndings &Ends);
/// The steps of a body, with a constructor's initializers, or a destructor's
/// members and bases.
std::vector<Step> stepsOf(const clang::FunctionDecl &Definition,
                          SourceEndings &Ends);

} // namespace tmlower
