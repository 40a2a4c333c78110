#include "plugin/attributes/TypeMarks.h"

#include "passes/Markers.h"
#include "plugin/syntax/Rewriter.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/AST/Expr.h"
#include "clang/AST/TypeLoc.h"

using namespace tmlower;
using namespace clang;

QualType tmlower::declaredType(const Decl &D) {
  if (const auto *Typedef = dyn_cast<TypedefNameDecl>(&D))
    return Typedef->getUnderlyingType();
  const auto *Value = dyn_cast<ValueDecl>(&D);
  return Value ? Value->getType() : QualType();
}

static const TypeSourceInfo *writtenType(const Decl &D) {
  if (const auto *Typedef = dyn_cast<TypedefNameDecl>(&D))
    return Typedef->getTypeSourceInfo();
  const auto *Declarator = dyn_cast<DeclaratorDecl>(&D);
  return Declarator ? Declarator->getTypeSourceInfo() : nullptr;
}

StringRef TypeMarks::of(QualType Type) const {
  while (!Type.isNull()) {
    const clang::Type *Here = Type.getTypePtr();
    if (const auto *Typedef = dyn_cast<TypedefType>(Here))
      return of(*Typedef->getDecl());
    if (const auto *TypeOf = dyn_cast<TypeOfExprType>(Here))
      return of(*TypeOf->getUnderlyingExpr());
    if (const auto *Decltype = dyn_cast<DecltypeType>(Here))
      return of(*Decltype->getUnderlyingExpr());
    if (const auto *Use = dyn_cast<TemplateSpecializationType>(Here);
        Use && Use->isTypeAlias())
      if (const auto *Alias = dyn_cast_or_null<TypeAliasTemplateDecl>(
              Use->getTemplateName().getAsTemplateDecl()))
        if (StringRef Mark = of(*Alias->getTemplatedDecl()); !Mark.empty())
          return Mark;
    Type = Here->getLocallyUnqualifiedSingleStepDesugaredType();
    if (Type.getTypePtr() == Here)
      Type = isa<ArrayType>(Here) ? cast<ArrayType>(Here)->getElementType()
                                  : Here->getPointeeType();
  }
  return {};
}

StringRef TypeMarks::of(const Decl &D) const {
  StringRef Mark = declaredMark(D);
  // D may be in a namespace that is still open, and so not yet marked.
  if (Mark.empty())
    for (const PlacedMark &Each : fromDeclarator(D))
      Mark = Each.Text;
  // transaction_safe_dynamic is said of a function, not of its type.
  return Mark == marker::SafeDynamic ? StringRef() : Mark;
}

StringRef TypeMarks::of(const Expr &Value) const {
  const Expr *Bare = Value.IgnoreParenImpCasts();
  if (const auto *Reference = dyn_cast<DeclRefExpr>(Bare))
    return of(*Reference->getDecl());
  if (const auto *Member = dyn_cast<MemberExpr>(Bare))
    return of(*Member->getMemberDecl());
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(Bare))
    return of(*Element->getBase());
  if (const auto *Unary = dyn_cast<UnaryOperator>(Bare);
      Unary &&
      (Unary->getOpcode() == UO_Deref || Unary->getOpcode() == UO_AddrOf))
    return of(*Unary->getSubExpr());
  if (const auto *Binary = dyn_cast<BinaryOperator>(Bare);
      Binary && (Binary->isCommaOp() || Binary->isAssignmentOp()))
    return of(Binary->isCommaOp() ? *Binary->getRHS() : *Binary->getLHS());
  if (const auto *Choice = dyn_cast<AbstractConditionalOperator>(Bare)) {
    StringRef Mark = of(*Choice->getTrueExpr());
    return Mark == of(*Choice->getFalseExpr()) ? Mark : StringRef();
  }
  if (const auto *Cast = dyn_cast<ExplicitCastExpr>(Bare)) {
    SmallVector<PlacedMark> Marks =
        fromQualifiers(*Cast->getTypeInfoAsWritten());
    return Marks.empty() ? of(Cast->getTypeAsWritten()) : Marks.front().Text;
  }
  return of(Bare->getType());
}

SmallVector<PlacedMark> TypeMarks::fromDeclarator(const Decl &D) const {
  SmallVector<PlacedMark> Marks;
  const TypeSourceInfo *Written = writtenType(D);
  // Merging with an earlier declaration may take the sugar off a type.
  StringRef Named = of(Written && isa<FunctionDecl>(D) ? Written->getType()
                                                       : declaredType(D));
  if (!Named.empty())
    Marks.push_back({Named, D.getLocation()});
  if (Written)
    llvm::append_range(Marks, fromQualifiers(*Written));
  return Marks;
}

SmallVector<PlacedMark>
TypeMarks::fromQualifiers(const TypeSourceInfo &Written) const {
  TypeLoc Part = Written.getTypeLoc();
  while (Part && !Part.getAs<FunctionTypeLoc>())
    Part = Part.getNextTypeLoc();
  if (!Part)
    return {};
  SourceLocation End = Part.castAs<FunctionTypeLoc>().getRParenLoc();
  SmallVector<PlacedMark> Marks;
  for (StringRef Name : Dropped.Names.lookup(End))
    Marks.push_back({markOfAttribute(Name), End});
  return Marks;
}
