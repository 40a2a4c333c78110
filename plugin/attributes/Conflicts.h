// Reports marks that disagree with each other or the declaration they are on.
#pragma once

#include "llvm/ADT/StringRef.h"

namespace clang {
class Decl;
} // namespace clang

namespace tmlower {

/// Whether \p D is a member function that a dependent base may yet make
/// virtual. Only its instantiations are checked.
bool awaitsBases(const clang::Decl &D);

/// Whether no function could keep the promises of both marks.
bool contradict(llvm::StringRef One, llvm::StringRef Other);

/// Looks at \p D and the earlier declarations of the same thing.
void checkConflicts(const clang::Decl &D);

} // namespace tmlower
