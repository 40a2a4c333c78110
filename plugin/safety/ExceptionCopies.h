// Decides whether a thrown class can leave atomic_cancel, and provides the copy
// that this may take.
#pragma once

#include "plugin/safety/Steps.h"

#include "llvm/ADT/MapVector.h"

namespace clang {
class CXXConstructorDecl;
class CXXRecordDecl;
class Sema;
} // namespace clang

namespace tmlower {

class ExceptionCopies {
public:
  ExceptionCopies(clang::Sema &S, SourceEndings &Ends) : S(S), Ends(Ends) {}

  /// Gives the function that the pass will call to copy a class that a
  /// transaction may throw, if this is the first time of asking.
  const clang::FunctionDecl *prepare(const clang::CXXRecordDecl &Thrown);

  /// Warns of each throw in sight that would leave the block and cannot.
  /// Call it once all the classes have been prepared.
  void checkCancelling(const clang::Stmt &Body, clang::SourceLocation Block);

private:
  const clang::FunctionDecl *defineCopy(const clang::CXXRecordDecl &Thrown,
                                        clang::CXXConstructorDecl *Constructor);

  clang::Sema &S;
  SourceEndings &Ends;
  /// Why each thrown class cannot leave, or empty.
  llvm::MapVector<const clang::CXXRecordDecl *, std::string> Obstacles;
};

} // namespace tmlower
