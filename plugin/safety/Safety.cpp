#include "plugin/safety/Safety.h"

#include "passes/library/Library.h"
#include "passes/safety/CallSearch.h"
#include "plugin/attributes/Attributes.h"
#include "plugin/attributes/LateMarks.h"
#include "plugin/safety/Bodies.h"
#include "plugin/safety/ExceptionCopies.h"
#include "plugin/safety/Libraries.h"
#include "plugin/safety/Placement.h"
#include "plugin/safety/Steps.h"
#include "plugin/syntax/BlockSyntax.h"
#include "plugin/syntax/TokenStream.h"
#include "runtime/Abi.h"

#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

namespace {
/// Finds the code that is to be compiled, and the ways into it that no call
/// names.
struct DefinitionFinder : RecursiveASTVisitor<DefinitionFinder> {
  bool shouldVisitTemplateInstantiations() const { return true; }
  bool shouldVisitImplicitCode() const { return true; }
  bool VisitFunctionDecl(FunctionDecl *F) {
    if (F->doesThisDeclarationHaveABody() && !F->isDependentContext())
      Functions.insert(F);
    if (const auto *Method = dyn_cast<CXXMethodDecl>(F);
        Method && Method->isVirtual() && F->isUsed() && Functions.contains(F))
      AddressTaken.insert(F);
    return true;
  }
  bool VisitVarDecl(VarDecl *Variable) {
    if (Variable->getTLSKind() == VarDecl::TLS_Dynamic &&
        Variable->isFileVarDecl() && Variable->getInit() &&
        !Variable->isTemplated())
      ThreadLocals.push_back(Variable);
    return true;
  }
  bool VisitCallExpr(CallExpr *Call) {
    Called = Call->getCallee()->IgnoreParenImpCasts();
    return true;
  }
  bool VisitDeclRefExpr(DeclRefExpr *Name) {
    if (auto *F = dyn_cast<FunctionDecl>(Name->getDecl());
        F && Name != Called && !F->isDependentContext())
      AddressTaken.insert(F);
    return true;
  }

  llvm::SetVector<const FunctionDecl *> Functions, AddressTaken;
  std::vector<const VarDecl *> ThreadLocals;
  const Expr *Called = nullptr;
};

struct JudgedStep : Step {
  /// The definition that decides the step, if one does.
  const FunctionDecl *Into = nullptr;
  bool IsGoal = false;
};

class SafetyChecker {
public:
  SafetyChecker(Sema &S, Reports &Found, bool Infers, bool Optimises)
      : S(S), Context(S.Context), Known(Context), Found(Found), Infers(Infers),
        Optimises(Optimises) {}

  void run() {
    DefinitionFinder Definitions;
    Definitions.TraverseAST(Context);
    if (usesTransactions(S))
      for (const FunctionDecl *F : Definitions.Functions)
        check(*F);
    if (Infers)
      exploreAll(Definitions);
    for (const FunctionDecl *F : Definitions.AddressTaken)
      if (isa<CXXMethodDecl>(F) && cast<CXXMethodDecl>(F)->isVirtual() &&
          destroysShared(F->getQualifiedNameAsString()))
        Unjudged.push_back({{}, F});
    for (const VarDecl *Each : Definitions.ThreadLocals)
      explore(stepsOf(*Each->getInit(), Context, Ends), nullptr);
    while (!Unjudged.empty()) {
      Step Next = Unjudged.pop_back_val();
      if (!Next.CalledType) {
        Next.IsHidden = false;
        Search.leadsToGoal(judge(Next));
      } else if (CalledTypes.insert(Context.getCanonicalType(Next.CalledType))
                     .second) {
        for (const FunctionDecl *F : Definitions.AddressTaken)
          if (takesSameArguments(*F, *Next.CalledType))
            Unjudged.push_back({{}, calledThroughPointer(*F)});
      }
    }
    for (auto [Body, Where] : Cancelling)
      Exceptions.checkCancelling(*Body, Where);
  }

private:
  void exploreAll(const DefinitionFinder &Definitions) {
    for (const FunctionDecl *F : Definitions.Functions)
      if (!F->isMain() &&
          !isDiscardableGVALinkage(Context.GetGVALinkageForFunction(F)))
        Unjudged.push_back({{}, F});
    for (const FunctionDecl *F : Definitions.AddressTaken)
      Unjudged.push_back({{}, calledThroughPointer(*F)});
  }

  void check(const FunctionDecl &F) {
    // The pass judges an imported module's code, with the importer's arguments.
    const FunctionDecl *Pattern = F.getTemplateInstantiationPattern();
    const Decl &Written = Pattern ? *Pattern : F;
    bool IsJudged = !Written.isFromASTFile() || !Written.getOwningModule() ||
                    !Context.getLangOpts().CPlusPlusModules;
    if (isDeclaredSafe(F))
      explore(stepsOf(F, Ends),
              IsJudged && !hasMark(F, marker::Pure) ? InSafeFunction : nullptr);
    else if (hasMark(F, marker::Callable))
      explore(stepsOf(F, Ends), nullptr);
    checkPlacement(F);
    checkBlocks(F.getBody(), IsJudged);
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&F))
      for (const CXXCtorInitializer *Each : Constructor->inits())
        checkBlocks(Each->getInit(), false);
  }

  void checkBlocks(const Stmt *Code, bool IsJudged) {
    if (!Code)
      return;
    if (const auto *Lambda = dyn_cast<LambdaExpr>(Code)) {
      for (const Expr *Capture : Lambda->capture_inits())
        checkBlocks(Capture, IsJudged);
      return;
    }
    if (std::optional<BlockStatement> Block = asBlock(*Code, Context)) {
      explore(stepsOf(*Block->Body, Context, Ends),
              IsJudged && !(Block->Flags & abi::Synchronized) ? InAtomicBlock
                                                              : nullptr);
      if (Block->Flags & abi::CancelsOnException)
        Cancelling.emplace_back(Block->Body, Code->getBeginLoc());
      return checkBlocks(Block->Body, IsJudged);
    }
    if (const auto *Region = dyn_cast<CapturedStmt>(Code))
      checkBlocks(Region->getCapturedStmt(), false);
    for (const Stmt *Child : Code->children())
      checkBlocks(Child, IsJudged);
  }

  static bool isDeclaredSafe(const FunctionDecl &F) {
    return hasMark(F, marker::Safe) || hasMark(F, marker::SafeDynamic) ||
           hasMark(F, marker::MayCancelOuter);
  }

  bool takesSameArguments(const FunctionDecl &F,
                          const FunctionType &Called) const {
    const auto *Own = F.getType()->getAs<FunctionProtoType>();
    const auto *Other = dyn_cast<FunctionProtoType>(&Called);
    return !Own || !Other ||
           std::ranges::equal(Own->param_types(), Other->param_types(),
                              [&](QualType A, QualType B) {
                                return Context.hasSameType(A, B);
                              });
  }

  static const FunctionDecl *calledThroughPointer(const FunctionDecl &F) {
    const auto *Method = dyn_cast<CXXMethodDecl>(&F);
    return Method && Method->isLambdaStaticInvoker() &&
                   !Method->getParent()->isGenericLambda()
               ? Method->getParent()->getLambdaCallOperator()
               : &F;
  }

  void exploreBodyOf(const FunctionDecl &F) {
    provideBody(S, F, Optimises);
    if (const FunctionDecl * Definition;
        F.isDefined(Definition) && Explored.insert(Definition).second)
      explore(stepsOf(*Definition, Ends), nullptr);
  }

  /// Why the call is unsafe whatever the callee's body holds, or null. Sets
  /// \p Body to the definition that decides it, if one does.
  const char *judgeCall(const Step &Call, const FunctionDecl *&Body) {
    const FunctionDecl &F = *Call.Callee;
    if (hasMark(F, marker::WrappedBy) || hasMark(F, marker::Pure) ||
        F.hasAttr<ConstAttr>())
      return nullptr;
    if (hasMark(F, marker::Unsafe))
      return "is declared 'transaction_unsafe'";
    if (isDeclaredSafe(F)) {
      exploreBodyOf(F);
      return nullptr;
    }
    if (Known.isSafe(F)) {
      // A safe member's stand-in makes the same virtual calls.
      if (isa<CXXMethodDecl>(F))
        exploreBodyOf(F);
      return nullptr;
    }
    if (Call.IsVirtual)
      return Known.isOfHeaderLibrary(*cast<CXXMethodDecl>(F).getParent())
                 ? nullptr
                 : judgeUnseen(F, IsVirtual);
    provideBody(S, F, Optimises);
    return F.isDefined(Body) ? nullptr : judgeUnseen(F, HasNoBody);
  }

  const char *judgeUnseen(const FunctionDecl &F, const char *Why) {
    if (Known.isOfSystem(F))
      return IsOfSystem;
    if (!Infers)
      return Why;
    // The pass goes by the name alone.
    if (Why == HasNoBody && Known.hasSystemName(F))
      addLateMark(S, const_cast<FunctionDecl &>(F),
                  {InferredCallable, F.getLocation()});
    return nullptr;
  }

  JudgedStep judge(const Step &Taken) {
    JudgedStep Result{Taken};
    if (Taken.IsHidden || Taken.CalledType) {
      Unjudged.push_back(Taken);
      return Result;
    }
    if (const FunctionDecl *Copy =
            Taken.Thrown ? Exceptions.prepare(*Taken.Thrown) : nullptr)
      exploreBodyOf(*Copy);
    if (Taken.IsVirtual)
      Unjudged.push_back(
          {.Where = {},
           .CalledType = Taken.Callee->getType()->castAs<FunctionType>()});
    if (Taken.Callee)
      Result.Hazard = judgeCall(Taken, Result.Into);
    Result.IsGoal = Result.Hazard;
    return Result;
  }

  std::vector<JudgedStep> judgeAll(const FunctionDecl &Definition) {
    std::vector<JudgedStep> Result;
    for (const Step &Each : stepsOf(Definition, Ends))
      Result.push_back(judge(Each));
    return Result;
  }

  /// With no \p Place this refuses nothing, and only provides the bodies.
  void explore(const std::vector<Step> &Steps, const char *Place) {
    if (!Place)
      return llvm::append_range(Unjudged, Steps);
    for (const Step &Each : Steps) {
      JudgedStep First = judge(Each);
      for (const auto &Path : Search.pathsFrom(First)) {
        Reports::Path Unsafe{{}, Path.back()->Hazard, Place};
        for (const JudgedStep *Taken : Path)
          Unsafe.Steps.push_back(
              {Taken->Where,
               Taken->Callee ? Taken->Callee->getQualifiedNameAsString() : ""});
        Found.hold(std::move(Unsafe));
      }
    }
  }

  Sema &S;
  ASTContext &Context;
  Libraries Known;
  Reports &Found;
  bool Infers, Optimises;
  SourceEndings Ends{Context};
  ExceptionCopies Exceptions{S, Ends};
  /// The body and the place of each atomic_cancel.
  std::vector<std::pair<const Stmt *, SourceLocation>> Cancelling;
  CallSearch<JudgedStep> Search{
      [this](const FunctionDecl *F) { return judgeAll(*F); }};
  SmallVector<Step> Unjudged;
  llvm::DenseSet<const FunctionDecl *> Explored;
  llvm::DenseSet<const Type *> CalledTypes;
};
} // namespace

void tmlower::checkSafety(Sema &S, Reports &Found, bool Infers,
                          bool Optimises) {
  SafetyChecker(S, Found, Infers, Optimises).run();
  S.DefineUsedVTables();
  S.PerformPendingInstantiations();
}
