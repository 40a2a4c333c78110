// Recognises in the AST what the rewriter made of blocks and their statements.
#pragma once

#include <optional>

namespace clang {
class ASTContext;
class Stmt;
} // namespace clang

namespace tmlower {

struct BlockStatement {
  /// Of abi::BlockFlags.
  unsigned Flags;
  const clang::Stmt *Body;
};

/// \p S may be the whole of a rewritten block, or the part that has its guard.
std::optional<BlockStatement> asBlock(const clang::Stmt &S,
                                      const clang::ASTContext &Context);

enum class Rollback { None, Cancel, CancelOuter, Retry };
Rollback asRollback(const clang::Stmt &S);

} // namespace tmlower
