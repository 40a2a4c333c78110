// Refuses marks that contradict each other or the declaration they are on.
#pragma once

namespace clang {
class Decl;
} // namespace clang

namespace tmlower {

/// Whether it is virtual is not known, so only its instantiations are checked.
bool awaitsBases(const clang::Decl &D);

/// Looks at \p D and the earlier declarations of the same thing.
void checkConflicts(const clang::Decl &D);

} // namespace tmlower
