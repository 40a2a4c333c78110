// Makes Clang emit the bodies that it would leave to a library, since only a
// visible body can be instrumented.
#pragma once

namespace clang {
class FunctionDecl;
class Sema;
} // namespace clang

namespace tmlower {

/// For extern templates, such as the members of std::string, and for C's inline
/// functions.
void provideBody(clang::Sema &S, const clang::FunctionDecl &Wanted,
                 bool Optimises);

} // namespace tmlower
