// All that differs between the releases of Clang that we build against.
#pragma once

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/Version.h"
#include "clang/Sema/ParsedAttr.h"

namespace tmlower::compat {

#if CLANG_VERSION_MAJOR >= 22

inline clang::AsmLabelAttr *symbolName(clang::ASTContext &Context,
                                       llvm::StringRef Name) {
  return clang::AsmLabelAttr::CreateImplicit(Context, Name);
}

inline clang::QualType typeOf(const clang::RecordDecl &Class) {
  return Class.getASTContext().getCanonicalTagType(&Class);
}

inline clang::IdentifierInfo *nameOf(const clang::IdentifierLoc &Argument) {
  return Argument.getIdentifierInfo();
}

inline std::string textOf(const clang::GCCAsmStmt &Assembly) {
  return Assembly.getAsmString();
}

inline bool namesItsLoop(const clang::Stmt &Code) {
  const auto *Jump = llvm::dyn_cast<clang::LoopControlStmt>(&Code);
  return Jump && Jump->hasLabelTarget();
}

inline bool isDefer(clang::tok::TokenKind Kind) {
  return Kind == clang::tok::kw__Defer;
}

void createDiagnosticsAndFiles(auto &Compiler,
                               clang::DiagnosticConsumer *Reader) {
  Compiler.createVirtualFileSystem();
  Compiler.createDiagnostics(Reader);
  Compiler.createFileManager();
  Compiler.createSourceManager();
}

#else

inline clang::AsmLabelAttr *symbolName(clang::ASTContext &Context,
                                       llvm::StringRef Name) {
  return clang::AsmLabelAttr::CreateImplicit(Context, Name,
                                             /*IsLiteralLabel=*/false);
}

inline clang::QualType typeOf(const clang::RecordDecl &Class) {
  return Class.getASTContext().getRecordType(&Class);
}

inline clang::IdentifierInfo *nameOf(const clang::IdentifierLoc &Argument) {
  return Argument.Ident;
}

inline std::string textOf(const clang::GCCAsmStmt &Assembly) {
  return Assembly.getAsmString()->getString().str();
}

inline bool namesItsLoop(const clang::Stmt &) { return false; }

inline bool isDefer(clang::tok::TokenKind) { return false; }

void createDiagnosticsAndFiles(auto &Compiler,
                               clang::DiagnosticConsumer *Reader) {
  Compiler.createDiagnostics(Reader);
  Compiler.createSourceManager(*Compiler.createFileManager());
}

#endif

} // namespace tmlower::compat
