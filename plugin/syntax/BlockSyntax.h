// Recognises in the AST what the rewriter made of blocks and their statements.
#pragma once

#include <optional>

namespace clang {
class ASTContext;
class Expr;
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

/// Null unless \p S is the call that opens a block.
const clang::Expr *flagsOfBegin(const clang::Stmt &S);

enum class Rollback { None, Cancel, CancelOuter, Retry };
Rollback asRollback(const clang::Stmt &S);

} // namespace tmlower
