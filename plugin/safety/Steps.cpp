#include "plugin/safety/Steps.h"

#include "compat/Clang.h"
#include "passes/safety/Assembly.h"
#include "passes/safety/UnsafePath.h"
#include "plugin/syntax/BlockSyntax.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

using namespace tmlower;
using namespace clang;

namespace {
class Collector {
public:
  Collector(ASTContext &Context, SourceEndings &Ends)
      : Context(Context), Ends(Ends) {}

  void walk(const Stmt *S) {
    if (!S || isUnevaluated(*S))
      return;
    if (const auto *List = dyn_cast<CompoundStmt>(S))
      return walkList(*List);
    if (const auto *Lambda = dyn_cast<LambdaExpr>(S))
      return walkAll(Lambda->capture_inits());
    if (const auto *Argument = dyn_cast<CXXDefaultArgExpr>(S))
      return walk(Argument->getExpr());
    if (const auto *Initializer = dyn_cast<CXXDefaultInitExpr>(S))
      return walk(Initializer->getExpr());
    if (const auto *Choice = dyn_cast<GenericSelectionExpr>(S))
      return walk(Choice->getResultExpr());
    if (const auto *Try = dyn_cast<CXXTryStmt>(S))
      return walkTry(*Try);
    if (const auto *If = dyn_cast<IfStmt>(S))
      return walkIf(*If);
    if (const auto *List = dyn_cast<InitListExpr>(S))
      walk(List->getArrayFiller());
    if (const auto *Loop = dyn_cast<ArrayInitLoopExpr>(S))
      walk(Loop->getCommonExpr()->getSourceExpr());
    if (const auto *Region = dyn_cast<CapturedStmt>(S))
      walkHidden(Region->getCapturedStmt());
    if (const char *Hazard = hazardOf(*S))
      Steps.push_back({S->getBeginLoc(), nullptr, false, Hazard});
    addCalls(*S);
    const auto *Binary = dyn_cast<BinaryOperator>(S);
    bool Branches = isa<ConditionalOperator>(S) || !isa<Expr>(S) ||
                    (Binary && Binary->isLogicalOp());
    for (const Stmt *Child : S->children())
      Branches ? walkBranch(Child) : walk(Child);
  }

  void addDestructor(QualType Of, SourceLocation Where,
                     bool MayBeVirtual = false) {
    const CXXRecordDecl *Class =
        Of.isNull() ? nullptr
                    : Context.getBaseElementType(Of)->getAsCXXRecordDecl();
    if (Class && Class->hasDefinition() && !Class->hasTrivialDestructor())
      if (const CXXDestructorDecl *Destructor = Class->getDestructor())
        Steps.push_back({Where, Destructor,
                         MayBeVirtual && Destructor->isVirtual() &&
                             !Class->isEffectivelyFinal()});
  }

  std::vector<Step> Steps;

private:
  template <typename Range> void walkAll(Range Statements) {
    for (const Stmt *Each : Statements)
      walk(Each);
  }

  // What can only end the program is never rolled back, and may do anything.
  void walkList(const CompoundStmt &List) {
    SmallVector<const Stmt *> Doomed = Ends.doomedIn(List);
    for (const Stmt *Each : List.body())
      if (!Doomed.empty() && Doomed.back() == Each)
        Doomed.pop_back();
      else
        walk(Each);
  }
  void walkBranch(const Stmt *Code) {
    if (!isa_and_nonnull<Expr>(Code) || !Ends.endsProgram(Code))
      walk(Code);
  }

  void walkTry(const CXXTryStmt &Try) {
    size_t First = Steps.size();
    walk(Try.getTryBlock());
    size_t End = Steps.size();
    // The handler that a block is given lets everything out again.
    bool Catches = !asBlock(*Try.getTryBlock(), Context);
    for (unsigned Index = 0; Index < Try.getNumHandlers(); ++Index) {
      for (size_t At = First; Catches && At < End; ++At)
        Steps[At].Handlers.push_back(Try.getHandler(Index));
      walk(Try.getHandler(Index));
    }
  }

  void walkHidden(const Stmt *Code) {
    size_t First = Steps.size();
    walk(Code);
    for (Step &Each : llvm::drop_begin(Steps, First))
      Each.IsHidden = true;
  }

  static bool isUnevaluated(const Stmt &S) {
    if (const auto *Typeid = dyn_cast<CXXTypeidExpr>(&S))
      return !Typeid->isPotentiallyEvaluated();
    if (const auto *Constant = dyn_cast<ConstantExpr>(&S))
      return Constant->isImmediateInvocation();
    return isa<UnaryExprOrTypeTraitExpr, CXXNoexceptExpr>(S);
  }

  void walkIf(const IfStmt &If) {
    walk(If.getInit());
    walk(If.getConditionVariableDeclStmt());
    bool Taken = If.isNegatedConsteval();
    if (If.isConsteval() ||
        (!If.getCond()->isValueDependent() &&
         !If.getCond()->HasSideEffects(Context, false) &&
         If.getCond()->EvaluateAsBooleanCondition(Taken, Context)))
      return walkBranch(Taken ? If.getThen() : If.getElse());
    walk(If.getCond());
    walkBranch(If.getThen());
    walkBranch(If.getElse());
  }

  static const Expr *accessedBy(const Stmt &S) {
    if (const auto *Cast = dyn_cast<ImplicitCastExpr>(&S))
      return Cast->getCastKind() == CK_LValueToRValue ? Cast->getSubExpr()
                                                      : nullptr;
    if (const auto *Binary = dyn_cast<BinaryOperator>(&S))
      return Binary->isAssignmentOp() ? Binary->getLHS() : nullptr;
    const auto *Unary = dyn_cast<UnaryOperator>(&S);
    return Unary && Unary->isIncrementDecrementOp() ? Unary->getSubExpr()
                                                    : nullptr;
  }

  static const char *hazardOf(const Stmt &S) {
    const Expr *Accessed = accessedBy(S);
    if (isa<AtomicExpr>(S) || (Accessed && Accessed->getType()->isAtomicType()))
      return AtomicOperation;
    if (Accessed && Accessed->getType().isVolatileQualified())
      return VolatileAccess;
    if (const auto *Declarations = dyn_cast<DeclStmt>(&S))
      for (const Decl *Each : Declarations->decls())
        if (const auto *Variable = dyn_cast<VarDecl>(Each);
            Variable && Variable->hasLocalStorage() && Variable->hasInit() &&
            Variable->getType().isVolatileQualified())
          return VolatileAccess;
    if (const auto *Assembly = dyn_cast<GCCAsmStmt>(&S);
        Assembly && isHarmlessAssembly(compat::textOf(*Assembly)))
      return nullptr;
    return isa<AsmStmt>(S) ? InlineAssembly : nullptr;
  }

  void add(const FunctionDecl *Callee, SourceLocation Where,
           bool IsVirtual = false) {
    if (Callee && !Callee->isTrivial())
      Steps.push_back({Where, Callee, IsVirtual});
  }

  static bool isVirtualCall(const CallExpr &Call) {
    const auto *Method =
        dyn_cast_or_null<CXXMethodDecl>(Call.getDirectCallee());
    if (!Method || !Method->isVirtual())
      return false;
    const auto *Member = dyn_cast<MemberExpr>(Call.getCallee()->IgnoreParens());
    return !(Member && Member->hasQualifier()) &&
           Method->getDevirtualizedMethod(
               Member ? Member->getBase() : Call.getArg(0), false) != Method;
  }

  void addCallThrough(const Expr &Pointer, SourceLocation Where) {
    QualType Type = Pointer.hasPlaceholderType(BuiltinType::BoundMember)
                        ? Expr::findBoundMemberType(&Pointer)
                        : Pointer.getType()->getPointeeType();
    if (const auto *Called =
            Type.isNull() ? nullptr : Type->getAs<FunctionType>())
      Steps.push_back({.Where = Where, .CalledType = Called});
  }

  void addCalls(const Stmt &S) {
    SourceLocation Where =
        isa<Expr>(S) ? cast<Expr>(S).getExprLoc() : S.getBeginLoc();
    if (const auto *Call = dyn_cast<CallExpr>(&S))
      add(Call->getDirectCallee(), Where, isVirtualCall(*Call));
    if (const auto *Call = dyn_cast<CallExpr>(&S);
        Call && !Call->getDirectCallee())
      addCallThrough(*Call->getCallee(), Where);
    if (const auto *Construction = dyn_cast<CXXConstructExpr>(&S))
      add(Construction->getConstructor(), Where);
    if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(&S))
      add(Inherited->getConstructor(), Where);
    if (const auto *Temporary = dyn_cast<CXXBindTemporaryExpr>(&S))
      add(Temporary->getTemporary()->getDestructor(), Where);
    if (const auto *New = dyn_cast<CXXNewExpr>(&S))
      add(New->getOperatorNew(), Where);
    if (const auto *Delete = dyn_cast<CXXDeleteExpr>(&S)) {
      addDestructor(Delete->getDestroyedType(), Where, !Delete->isArrayForm());
      add(Delete->getOperatorDelete(), Where);
    }
    if (const auto *Catch = dyn_cast<CXXCatchStmt>(&S);
        Catch && Catch->getExceptionDecl()) {
      walk(Catch->getExceptionDecl()->getInit());
      addDestructor(Catch->getCaughtType(), Where);
    }
    if (const auto *Throw = dyn_cast<CXXThrowExpr>(&S);
        Throw && Throw->getSubExpr()) {
      QualType Type = Throw->getSubExpr()->getType();
      addDestructor(Type, Where);
      if (const CXXRecordDecl *Class = Type->getAsCXXRecordDecl())
        Steps.push_back({.Where = Where, .Thrown = Class->getDefinition()});
    }
    if (const auto *Declarations = dyn_cast<DeclStmt>(&S))
      for (const Decl *Each : Declarations->decls())
        if (const auto *Variable = dyn_cast<VarDecl>(Each);
            Variable && Variable->hasLocalStorage()) {
          addDestructor(Variable->getType(), Variable->getLocation());
          if (const auto *Parts = dyn_cast<DecompositionDecl>(Variable))
            for (const BindingDecl *Part : Parts->bindings())
              if (const VarDecl *Holder = Part->getHoldingVar())
                walkHidden(Holder->getInit());
          if (const auto *Cleanup = Variable->getAttr<CleanupAttr>())
            add(Cleanup->getFunctionDecl(), Variable->getLocation());
        }
  }

  ASTContext &Context;
  SourceEndings &Ends;
};
} // namespace

std::vector<Step> tmlower::stepsOf(const Stmt &Code, ASTContext &Context,
                                   SourceEndings &Ends) {
  Collector Found(Context, Ends);
  Found.walk(&Code);
  return Found.Steps;
}

std::vector<Step> tmlower::stepsOf(const FunctionDecl &Definition,
                                   SourceEndings &Ends) {
  Collector Found(Definition.getASTContext(), Ends);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Definition))
    for (const CXXCtorInitializer *Each : Constructor->inits())
      Found.walk(Each->getInit());
  Found.walk(Definition.getBody());
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(&Definition);
      Destructor && !Destructor->getParent()->isUnion()) {
    for (const FieldDecl *Field : Destructor->getParent()->fields())
      Found.addDestructor(Field->getType(), Field->getLocation());
    for (const CXXBaseSpecifier &Base : Destructor->getParent()->bases())
      Found.addDestructor(Base.getType(), Base.getBeginLoc());
  }
  return Found.Steps;
}
