#include "plugin/attributes/LateMarks.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Basic/Builtins.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

/// Clang would fold a call of a builtin, or make an intrinsic of it.
static void stopBeingBuiltin(FunctionDecl &F) {
  const Builtin::Context &Info = F.getASTContext().BuiltinInfo;
  unsigned Id = F.getBuiltinID();
  // No library defines the others.
  if (!Id || !Info.isPredefinedLibFunction(Id) || Info.isInStdNamespace(Id) ||
      Id == Builtin::BIalloca)
    return;
  for (FunctionDecl *Each : F.redecls())
    Each->dropAttr<BuiltinAttr>();
}

/// Whether \p F is a builtin like strlen. Its calls stay calls unless they are
/// constants, which C programs use in initializers, and which a pure function
/// would agree with.
static bool onlyReadsAndFolds(const FunctionDecl &F) {
  QualType First = F.param_empty()
                       ? QualType()
                       : F.getParamDecl(0)->getType()->getPointeeType();
  unsigned Id = F.getBuiltinID();
  return Id && F.getASTContext().BuiltinInfo.isConstantEvaluated(Id) &&
         !First.isNull() && First.isConstQualified();
}

void tmlower::addLateMark(Sema &S, FunctionDecl &F, const PlacedMark &Mark) {
  bool IsWrapped = Mark.Text.starts_with(marker::WrappedBy);
  if (IsWrapped || (Mark.Text == marker::Pure && !onlyReadsAndFolds(F)))
    stopBeingBuiltin(F);
  // A wrapped function's calls would carry const or pure, which the wrapper has
  // not promised.
  if (IsWrapped)
    for (FunctionDecl *Each : F.redecls())
      Each->dropAttrs<ConstAttr, PureAttr>();
  // The code generator reads annotations when it first needs a function, and
  // again whenever it is handed a declaration of it.
  if (addMark(F, Mark.Text, Mark.Where, Mark.IsInherited) && !F.isTemplated() &&
      (F.isUsed() || F.isDefined()))
    S.Consumer.HandleTopLevelDecl(DeclGroupRef(&F));
}
