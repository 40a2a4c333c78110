// Refuses blocks and cancels that stand where they may not.
#pragma once

namespace clang {
class FunctionDecl;
} // namespace clang

namespace tmlower {

/// \p F is a definition. Each lambda within it needs a call of its own.
void checkPlacement(const clang::FunctionDecl &F);

} // namespace tmlower
