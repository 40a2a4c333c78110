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

/// For code that the TS or GCC refuses, but that has a meaning here. Clang 19
/// does not apply -Werror to a plugin's warnings by itself.
inline clang::DiagnosticsEngine::Level
levelOfDubiousCode(const clang::ASTContext &Context) {
  const clang::DiagnosticsEngine &Engine = Context.getDiagnostics();
  return Engine.getWarningsAsErrors() && !Engine.getIgnoreAllWarnings()
             ? clang::DiagnosticsEngine::Error
             : clang::DiagnosticsEngine::Warning;
}

} // namespace tmlower
