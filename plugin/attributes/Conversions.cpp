#include "plugin/attributes/Conversions.h"

#include "plugin/Diagnose.h"
#include "plugin/attributes/LateMarks.h"

#include "clang/AST/ExprCXX.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

/// The function whose address \p Value is, if it plainly is one.
static FunctionDecl *functionIn(Expr &Value) {
  Expr *Bare = Value.IgnoreParenImpCasts();
  if (auto *Unary = dyn_cast<UnaryOperator>(Bare))
    return functionIn(*Unary->getSubExpr());
  if (auto *Reference = dyn_cast<DeclRefExpr>(Bare))
    return dyn_cast<FunctionDecl>(Reference->getDecl());
  // A lambda converts itself, with a function that returns the address.
  auto *Call = dyn_cast<CXXMemberCallExpr>(Bare);
  auto *Converter = dyn_cast_or_null<CXXConversionDecl>(
      Call ? Call->getMethodDecl() : nullptr);
  if (Converter && Converter->getParent()->isLambda())
    if (auto *Body = dyn_cast_or_null<CompoundStmt>(Converter->getBody()))
      if (auto *Return = dyn_cast_or_null<ReturnStmt>(Body->body_front()))
        return functionIn(*Return->getRetValue());
  return nullptr;
}

void Conversions::convert(Expr *Value, StringRef To, bool IsCast) {
  if (!Value || (To != marker::Safe && To != marker::Callable &&
                 To != marker::MayCancelOuter))
    return;
  Value = Value->IgnoreParenImpCasts();
  if (auto *List = dyn_cast<InitListExpr>(Value)) {
    for (Expr *Each : List->inits())
      convert(Each, To, IsCast);
  } else if (auto *Choice = dyn_cast<ConditionalOperator>(Value)) {
    convert(Choice->getTrueExpr(), To, IsCast);
    convert(Choice->getFalseExpr(), To, IsCast);
  } else if (FunctionDecl *F = functionIn(*Value)) {
    Found.insert({Value, {F, !IsCast && To != marker::Callable}});
  }
}

void Conversions::initialize(InitListExpr &List) {
  for (Expr *Each : List.inits())
    if (auto *Nested = dyn_cast_or_null<InitListExpr>(Each))
      initialize(*Nested);
  const RecordDecl *Record =
      List.getType().isNull() ? nullptr : List.getType()->getAsRecordDecl();
  if (!Record)
    return;
  const auto *Class = dyn_cast<CXXRecordDecl>(Record);
  unsigned Next = Class ? Class->getNumBases() : 0;
  for (const FieldDecl *Field : Record->fields())
    if (Next < List.getNumInits() && !Field->isUnnamedBitField() &&
        (!Record->isUnion() || Field == List.getInitializedFieldInUnion()))
      convert(List.getInit(Next++), Types.of(*Field));
}

void Conversions::pass(ArrayRef<Expr *> Arguments, const FunctionDecl &Callee) {
  for (auto [Argument, Parameter] : llvm::zip(Arguments, Callee.parameters()))
    convert(Argument, Types.of(*Parameter));
}

void Conversions::findIn(Decl &D) {
  if (auto *Variable = dyn_cast<VarDecl>(&D))
    convert(Variable->getInit(), Types.of(D));
  else if (auto *Field = dyn_cast<FieldDecl>(&D))
    convert(Field->getInClassInitializer(), Types.of(D));
  else if (auto *Constructor = dyn_cast<CXXConstructorDecl>(&D))
    for (CXXCtorInitializer *Each : Constructor->inits())
      if (const FieldDecl *Member = Each->getAnyMember())
        convert(Each->getInit(), Types.of(*Member));
}

void Conversions::findIn(Stmt &Code, const Decl &Enclosing) {
  if (auto *Binary = dyn_cast<BinaryOperator>(&Code)) {
    if (Binary->getOpcode() == BO_Assign)
      convert(Binary->getRHS(), Types.of(*Binary->getLHS()));
  } else if (auto *Cast = dyn_cast<ExplicitCastExpr>(&Code)) {
    convert(Cast->getSubExpr(), Types.of(*Cast), !isa<CXXStaticCastExpr>(Cast));
  } else if (auto *Return = dyn_cast<ReturnStmt>(&Code)) {
    if (const auto *F = dyn_cast<FunctionDecl>(&Enclosing))
      convert(Return->getRetValue(), Types.of(F->getReturnType()));
  } else if (auto *List = dyn_cast<InitListExpr>(&Code)) {
    initialize(List->getSemanticForm() ? *List->getSemanticForm() : *List);
  } else if (auto *Construction = dyn_cast<CXXConstructExpr>(&Code)) {
    pass({Construction->getArgs(), Construction->getNumArgs()},
         *Construction->getConstructor());
  } else if (auto *Call = dyn_cast<CallExpr>(&Code);
             Call && Call->getDirectCallee()) {
    const auto *Method = dyn_cast<CXXMethodDecl>(Call->getDirectCallee());
    bool HasObject = isa<CXXOperatorCallExpr>(Call) && Method &&
                     !Method->isExplicitObjectMemberFunction();
    pass(ArrayRef(Call->getArgs(), Call->getNumArgs()).drop_front(HasObject),
         *Call->getDirectCallee());
  }
}

void Conversions::finish(Sema &S) {
  // Marking a function has it walked again.
  for (auto [Value, Each] : Found.takeVector()) {
    FunctionDecl &F = *Each.Function;
    StringRef Mark = declaredMark(F);
    if (Mark.empty() && F.isDefined())
      addLateMark(S, F, {InferredCallable, Value->getExprLoc()});
    // In C, GCC only warns of a pointer of the wrong type.
    if (Mark == marker::Unsafe && Each.MustBeSafe)
      diagnose(S.Context, Value->getExprLoc(),
               "'" + F.getQualifiedNameAsString() +
                   "' is declared 'transaction_unsafe', and is converted to a "
                   "transaction-safe type",
               S.getLangOpts().CPlusPlus ? levelOfDubiousCode(S.Context)
                                         : DiagnosticsEngine::Warning);
  }
}
