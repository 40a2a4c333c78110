// Keeps the marks that attributes and qualifiers put on declarations.
#pragma once

#include "passes/Markers.h"

#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

namespace clang {
class Decl;
class FunctionDecl;
} // namespace clang

namespace tmlower {

/// Kinds of marker::Callable that are no part of a function's type: the first
/// is from [[optimize_for_synchronized]], the second from how it is used.
constexpr char HintedCallable[] = "tmlower.callable=hinted";
constexpr char InferredCallable[] = "tmlower.callable=inferred";

constexpr std::pair<const char *, const char *> MarkOfAttribute[] = {
    {"transaction_safe", marker::Safe},
    {"transaction_safe_dynamic", marker::SafeDynamic},
    {"transaction_callable", marker::Callable},
    {"optimize_for_synchronized", HintedCallable},
    {"transaction_pure", marker::Pure},
    {"transaction_unsafe", marker::Unsafe},
    {"transaction_may_cancel_outer", marker::MayCancelOuter},
    {"transaction_wrap", marker::WrappedBy}};

llvm::StringRef markOfAttribute(llvm::StringRef Name);
/// The name of the attribute that gives \p Mark, in quotes.
std::string quoteAttribute(llvm::StringRef Mark);

struct PlacedMark {
  llvm::StringRef Text;
  clang::SourceLocation Where;
  /// The mark is from another declaration of the same thing.
  bool IsInherited = false;
};

/// \p Mark is one of the annotations of passes/Markers.h.
bool hasMark(const clang::FunctionDecl &F, llvm::StringRef Mark);

llvm::SmallVector<PlacedMark> marksOn(const clang::Decl &D);

/// The one mark that GCC would make part of the type of \p D, or nothing.
llvm::StringRef declaredMark(const clang::Decl &D);

/// Marks \p D and its other declarations. Only a function's mark reaches IR.
/// False if they all had it.
bool addMark(clang::Decl &D, llvm::StringRef Mark, clang::SourceLocation Where,
             bool IsInherited = false);
void removeMark(clang::Decl &D, const PlacedMark &Mark);

/// Whether \p F is an explicit specialization, which has only the marks written
/// on it.
bool specializesFunctionTemplate(const clang::FunctionDecl &F);
/// The declaration in a template whose marks \p F shares, or null.
const clang::FunctionDecl *patternOf(const clang::FunctionDecl &F);

} // namespace tmlower
