// Passes marks on to overrides, to a class's members, and to instantiations.
#pragma once

namespace clang {
class CXXRecordDecl;
class FunctionDecl;
} // namespace clang

namespace tmlower {

/// \p Class is complete, and its members have the marks written on them.
void inheritInClass(clang::CXXRecordDecl &Class);

/// Gives an instantiation its template's marks, and takes them from an explicit
/// specialization.
void inheritFromTemplate(clang::FunctionDecl &F);

} // namespace tmlower
