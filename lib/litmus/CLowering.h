// Turns the AST of a C litmus test into micro-operations.
#pragma once

#include "litmus/Test.h"

namespace clang {
class ASTContext;
class SourceLocation;
class SourceManager;
} // namespace clang

namespace tmlower::litmus {

/// Clang saw the test's text after \p Shift bytes of prelude.
void lowerCThreads(Test &Result, const clang::ASTContext &Context,
                   size_t Shift);
size_t offsetInTest(const clang::SourceManager &Sources,
                    clang::SourceLocation Where, size_t Shift);

} // namespace tmlower::litmus
