#include "plugin/attributes/PureCalls.h"

#include "plugin/attributes/TypeMarks.h"

#include "clang/Lex/Preprocessor.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

bool tmlower::callsPurePointer(const CallExpr &Call, const TypeMarks &Types) {
  const Expr *Callee = Call.getCallee();
  return !Call.getDirectCallee() && !Call.isInstantiationDependent() &&
         Callee->getType()->isFunctionPointerType() &&
         Types.of(*Callee) == marker::Pure;
}

void tmlower::wrapCallee(Sema &S, CallExpr &Call) {
  ASTContext &Context = S.Context;
  Expr *Callee = Call.getCallee();
  SourceLocation Begin = Callee->getBeginLoc(), End = Callee->getEndLoc();
  // An instantiation may share the call with its template, and the next one
  // would drop an implicit cast.
  auto Cast = [&](Expr *Value, QualType To) {
    return CStyleCastExpr::Create(
        Context, To, VK_PRValue, CK_BitCast, Value, nullptr, {},
        Context.getTrivialTypeSourceInfo(To, Begin), Begin, Begin);
  };
  auto *Marker = cast<FunctionDecl>(
      *S.IdResolver.begin(S.PP.getIdentifierInfo(marker::PurePointer)));
  Expr *Name = DeclRefExpr::Create(
      Context, {}, {}, Marker, false, Begin, Marker->getType(),
      S.getLangOpts().CPlusPlus ? VK_LValue : VK_PRValue);
  Expr *Address = ImplicitCastExpr::Create(
      Context, Context.getPointerType(Marker->getType()),
      CK_FunctionToPointerDecay, Name, nullptr, VK_PRValue, {});
  Expr *Marked =
      CallExpr::Create(Context, Address, {Cast(Callee, Context.VoidPtrTy)},
                       Context.VoidPtrTy, VK_PRValue, End, {});
  Call.setCallee(Cast(Marked, Callee->getType().getCanonicalType()));
}
