// Makes Clang emit the bodies that it would leave to a library, since only a
// visible body can be instrumented.
#pragma once

namespace clang {
class FunctionDecl;
class Sema;
} // namespace clang

namespace tmlower {

/// Has Clang emit \p F if it is an extern template, such as a member of
/// std::string, or an inline function of C.
void provideBody(clang::Sema &S, const clang::FunctionDecl &Wanted,
                 bool Optimises);

} // namespace tmlower
