// Puts the rewriter between Clang's preprocessor and its parser.
#pragma once

#include "plugin/syntax/Rewriter.h"

namespace clang {
class CompilerInstance;
class Sema;
} // namespace clang

namespace tmlower {

/// Watches the tokens, from before parsing starts. The result lives as long as
/// the preprocessor.
const DroppedQualifiers &installBlockSyntax(clang::CompilerInstance &Compiler);

/// The marker functions are declared only in a translation unit that uses
/// transactions.
void declareMarkers(clang::Sema &S);
bool usesTransactions(clang::Sema &S);

} // namespace tmlower
