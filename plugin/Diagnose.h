// Reports a diagnostic of the plugin's own.
#pragma once

#include "clang/AST/ASTContext.h"

namespace tmlower {

inline void diagnose(
    const clang::ASTContext &Context, clang::SourceLocation Where,
    const llvm::Twine &Message,
    clang::DiagnosticsEngine::Level Level = clang::DiagnosticsEngine::Error) {
  clang::DiagnosticsEngine &Engine = Context.getDiagnostics();
  // Clang applies -w only to its own warnings.
  if (Level != clang::DiagnosticsEngine::Warning ||
      !Engine.getIgnoreAllWarnings())
    Engine.Report(Where, Engine.getCustomDiagID(Level, "%0")) << Message.str();
}

} // namespace tmlower
