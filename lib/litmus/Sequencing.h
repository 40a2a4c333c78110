// Finds memory accesses that C leaves unordered within one expression.
#pragma once

namespace clang {
class Stmt;
} // namespace clang

namespace tmlower::litmus {

/// An expression in \p Body with two unordered operands that access memory.
const clang::Stmt *findUnsequenced(const clang::Stmt &Body);

} // namespace tmlower::litmus
