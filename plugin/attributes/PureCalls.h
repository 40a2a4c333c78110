// Tells the passes which calls are through a pointer to a pure function.
#pragma once

namespace clang {
class CallExpr;
class Sema;
} // namespace clang

namespace tmlower {

class TypeMarks;

bool callsPurePointer(const clang::CallExpr &Call, const TypeMarks &Types);

/// Passes the callee through marker::PurePointer. The call is then no longer
/// one that callsPurePointer finds, nor a constant expression.
void wrapCallee(clang::Sema &S, clang::CallExpr &Call);

} // namespace tmlower
