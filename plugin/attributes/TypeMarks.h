// Finds the marks of function types. Clang's types cannot hold them, so they
// are kept on the typedefs, variables, fields and parameters that name a type.
#pragma once

#include "plugin/attributes/Attributes.h"

#include "clang/AST/Type.h"

namespace tmlower {

struct DroppedQualifiers;

/// Each answer is for the function type that is reached through any pointers,
/// references and arrays, and is empty if that has no mark.
class TypeMarks {
public:
  explicit TypeMarks(const DroppedQualifiers &Dropped) : Dropped(Dropped) {}

  llvm::StringRef of(clang::QualType Type) const;
  llvm::StringRef of(const clang::Decl &D) const;
  llvm::StringRef of(const clang::Expr &Value) const;

  /// What \p D has from qualifiers, and from the type that it is declared with.
  llvm::SmallVector<PlacedMark> fromDeclarator(const clang::Decl &D) const;

private:
  llvm::SmallVector<PlacedMark>
  fromQualifiers(const clang::TypeSourceInfo &Written) const;

  const DroppedQualifiers &Dropped;
};

/// The type of a typedef or a value, or null.
clang::QualType declaredType(const clang::Decl &D);

} // namespace tmlower
