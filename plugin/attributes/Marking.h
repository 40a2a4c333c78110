// Completes the marks of each declaration before Clang generates its code.
#pragma once

#include <memory>

namespace clang {
class ASTConsumer;
class CompilerInstance;
} // namespace clang

namespace tmlower {

struct DroppedQualifiers;

/// The consumer must come before every consumer that reads marks.
std::unique_ptr<clang::ASTConsumer>
createMarkingConsumer(clang::CompilerInstance &Compiler,
                      const DroppedQualifiers &Dropped);

} // namespace tmlower
