// Refuses unsafe code in atomic blocks and in functions declared safe.
#pragma once

namespace clang {
class Sema;
} // namespace clang

namespace tmlower {

/// Also instantiates the extern templates that transactions reach, such as the
/// members of std::string, since only a visible body can be instrumented.
void checkSafety(clang::Sema &S);

} // namespace tmlower
