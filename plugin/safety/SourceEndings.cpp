#include "plugin/safety/SourceEndings.h"

#include "compat/Clang.h"
#include "passes/safety/Endings.h"
#include "plugin/attributes/Attributes.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/Mangle.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace tmlower;
using namespace clang;

/// Whether \p F, which is noreturn and has no body in sight, ends the program.
static bool isDeclaredToEnd(const FunctionDecl &F) {
  ASTContext &Context = F.getASTContext();
  std::string Symbol = F.getBuiltinID() && F.getIdentifier()
                           ? F.getName().str()
                           : ASTNameGenerator(Context).getName(&F);
  const auto *Type = F.getType()->getAs<FunctionProtoType>();
  bool CannotThrow =
      !Context.getLangOpts().Exceptions || F.hasAttr<NoThrowAttr>() ||
      (Type && !isUnresolvedExceptionSpec(Type->getExceptionSpecType()) &&
       Type->isNothrow());
  return UnseenNoReturn{
      Symbol, hasMark(F, marker::Safe) || hasMark(F, marker::MayCancelOuter),
      !CannotThrow, Context.getTypeSize(Context.VoidPtrTy) == 64}
      .endsProgram();
}

bool SourceEndings::endsProgram(const FunctionDecl *F) {
  // A chain of calls may be longer than our own stack.
  constexpr unsigned Deepest = 50;
  if (!F || Depth >= Deepest || hasMark(*F, marker::WrappedBy))
    return false;
  if (auto [Found, IsNew] = Known.try_emplace(F->getCanonicalDecl()); !IsNew)
    return Found->second;
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  bool Ends = F->hasBody() ? endsProgram(F->getBody())
                           : F->isNoReturn() && isDeclaredToEnd(*F);
  return Known[F->getCanonicalDecl()] = Ends;
}

/// Nearly all of the library may throw, if only for want of memory.
bool SourceEndings::throwsInSight(const FunctionDecl &Root) {
  SmallVector<const Stmt *> Work;
  llvm::DenseSet<const FunctionDecl *> Entered;
  auto Enter = [&](const FunctionDecl *F) {
    if (F && F->isDefined(F) && Entered.insert(F).second &&
        !Context.getSourceManager().isInSystemHeader(F->getLocation()))
      Work.push_back(F->getBody());
  };
  for (Enter(&Root); !Work.empty();) {
    const Stmt *Code = Work.pop_back_val();
    if (isa_and_nonnull<CXXThrowExpr>(Code))
      return true;
    if (!Code || isa<LambdaExpr, CXXTryStmt>(Code))
      continue;
    if (const auto *Call = dyn_cast<CallExpr>(Code))
      Enter(Call->getDirectCallee());
    llvm::append_range(Work, Code->children());
  }
  return false;
}

static bool isLoop(const Stmt &Code) {
  return isa<ForStmt, WhileStmt, DoStmt, CXXForRangeStmt>(Code);
}

bool SourceEndings::mayLeave(const Stmt *Code, bool InLoop, bool InSwitch) {
  if (!Code || isa<LambdaExpr>(Code))
    return false;
  if (isa<ReturnStmt, GotoStmt, IndirectGotoStmt, CXXThrowExpr>(Code) ||
      compat::namesItsLoop(*Code) || (isa<ContinueStmt>(Code) && !InLoop) ||
      (isa<BreakStmt>(Code) && !InLoop && !InSwitch))
    return true;
  if (const auto *Call = dyn_cast<CallExpr>(Code))
    if (const FunctionDecl *F = Call->getDirectCallee();
        F && !endsProgram(F) &&
        (F->isNoReturn() ? F->getBuiltinID() != Builtin::BI__builtin_unreachable
                         : throwsInSight(*F)))
      return true;
  return llvm::any_of(Code->children(), [&](const Stmt *Child) {
    return mayLeave(Child, InLoop || isLoop(*Code),
                    InSwitch || isa<SwitchStmt>(Code));
  });
}

bool SourceEndings::bothEnd(const Expr *Condition, const Stmt *Then,
                            const Stmt *Else) {
  bool Ends[] = {endsProgram(Else), endsProgram(Then)}, Holds = false;
  if (Ends[0] == Ends[1])
    return Ends[0];
  return Condition && !Condition->isValueDependent() &&
         Condition->EvaluateAsBooleanCondition(Holds, Context) && Ends[Holds];
}

bool SourceEndings::endsProgram(const Stmt *Code) {
  if (!Code ||
      isa<LambdaExpr, UnaryExprOrTypeTraitExpr, CXXNoexceptExpr, CXXTypeidExpr,
          GenericSelectionExpr, ChooseExpr, BinaryConditionalOperator>(Code))
    return false;
  if (const auto *List = dyn_cast<CompoundStmt>(Code))
    return !List->body_empty() &&
           llvm::is_contained(doomedIn(*List), List->body_front());
  if (const auto *If = dyn_cast<IfStmt>(Code))
    return bothEnd(If->getCond(), If->getThen(), If->getElse());
  if (const auto *Choice = dyn_cast<ConditionalOperator>(Code))
    return bothEnd(Choice->getCond(), Choice->getTrueExpr(),
                   Choice->getFalseExpr());
  if (const auto *Binary = dyn_cast<BinaryOperator>(Code);
      Binary && Binary->isLogicalOp())
    return endsProgram(Binary->getLHS());
  if (const auto *Loop = dyn_cast<DoStmt>(Code))
    return endsProgram(Loop->getBody());
  if (const auto *Call = dyn_cast<CallExpr>(Code)) {
    const FunctionDecl *F = Call->getDirectCallee();
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(F);
    if (!(Method && Method->isVirtual()) && endsProgram(F))
      return true;
  }
  if (const auto *Temporary = dyn_cast<CXXBindTemporaryExpr>(Code);
      Temporary && endsProgram(Temporary->getTemporary()->getDestructor()))
    return true;
  return isa<Expr, SwitchCase, LabelStmt, AttributedStmt>(Code) &&
         llvm::any_of(Code->children(),
                      [&](const Stmt *Child) { return endsProgram(Child); });
}

SmallVector<const Stmt *> SourceEndings::doomedIn(const CompoundStmt &List) {
  SmallVector<const Stmt *> Doomed;
  bool RestEnds = false;
  for (const Stmt *Each : llvm::reverse(List.body())) {
    RestEnds = (RestEnds || endsProgram(Each)) && !mayLeave(Each);
    if (RestEnds)
      Doomed.push_back(Each);
  }
  return Doomed;
}
