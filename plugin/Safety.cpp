#include "plugin/Safety.h"

#include "passes/Library.h"
#include "passes/Markers.h"
#include "plugin/Attributes.h"
#include "plugin/BlockSyntax.h"
#include "plugin/Hazards.h"
#include "runtime/Abi.h"

#include "clang/AST/Mangle.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

namespace {
/// Finds the functions that have a body of their own to be compiled.
struct DefinitionFinder : RecursiveASTVisitor<DefinitionFinder> {
  bool shouldVisitTemplateInstantiations() const { return true; }
  bool shouldVisitImplicitCode() const { return true; }
  bool VisitFunctionDecl(FunctionDecl *F) {
    if (F->doesThisDeclarationHaveABody() && !F->isDependentContext())
      Found.insert(F);
    return true;
  }

  llvm::SetVector<const FunctionDecl *> Found;
};

class SafetyChecker {
public:
  explicit SafetyChecker(Sema &S)
      : S(S), Context(S.Context), Symbols(Context) {}

  void check(const FunctionDecl &F) {
    if (hasMark(F, marker::Safe) || hasMark(F, marker::SafeDynamic) ||
        hasMark(F, marker::MayCancelOuter))
      explore(stepsOf(F), !hasMark(F, marker::Pure),
              "a transaction-safe function");
    else if (hasMark(F, marker::Callable))
      explore(stepsOf(F), false, "");
    checkBlocks(F.getBody(),
                {std::nullopt, hasMark(F, marker::MayCancelOuter)});
  }

private:
  struct Surroundings {
    std::optional<unsigned> InnermostFlags;
    bool MayCancelOuter;
  };

  DiagnosticBuilder
  report(SourceLocation Where,
         DiagnosticsEngine::Level Level = DiagnosticsEngine::Error) {
    return S.Diags.Report(Where, S.Diags.getCustomDiagID(Level, "%0"));
  }

  void checkBlocks(const Stmt *Code, Surroundings Around) {
    if (!Code)
      return;
    if (const auto *Lambda = dyn_cast<LambdaExpr>(Code)) {
      for (const Expr *Capture : Lambda->capture_inits())
        checkBlocks(Capture, Around);
      return;
    }
    if (std::optional<BlockStatement> Block = asBlock(*Code, Context)) {
      if ((Block->Flags & abi::Outer) &&
          (Around.InnermostFlags || (Block->Flags & abi::Synchronized)))
        report(Code->getBeginLoc())
            << "only an outermost atomic block can be [[outer]]";
      explore(stepsOf(*Block->Body, Context),
              !(Block->Flags & abi::Synchronized), "an atomic block");
      return checkBlocks(
          Block->Body,
          {Block->Flags, Around.MayCancelOuter || (Block->Flags & abi::Outer)});
    }
    checkPlacement(*Code, Around);
    for (const Stmt *Child : Code->children())
      checkBlocks(Child, Around);
  }

  void checkPlacement(const Stmt &Code, Surroundings Around) {
    if (Around.InnermostFlags && isa<CoroutineSuspendExpr>(Code))
      report(Code.getBeginLoc())
          << "a coroutine cannot be suspended in a transactional block";
    const auto *Call = dyn_cast<CallExpr>(&Code);
    if (!Call || !Call->getDirectCallee())
      return;
    Rollback Kind = asRollback(Code);
    if (Kind == Rollback::Cancel &&
        (!Around.InnermostFlags ||
         (*Around.InnermostFlags & abi::Synchronized)))
      report(Code.getBeginLoc())
          << "'__transaction_cancel' must be directly within an atomic block";
    if ((Kind == Rollback::CancelOuter ||
         hasMark(*Call->getDirectCallee(), marker::MayCancelOuter)) &&
        !Around.MayCancelOuter)
      report(Code.getBeginLoc())
          << "an outer cancel must be within an [[outer]] block or a "
             "'transaction_may_cancel_outer' function";
  }

  bool isLibraryFunction(const FunctionDecl &F) {
    std::string Symbol = Symbols.getName(&F);
    StringRef Name = Symbol;
    if (F.getBuiltinID() && F.getIdentifier())
      Name = F.getName();
    Name.consume_front("__builtin_");
    return Name.starts_with("__tmlower_") ||
           isSupportedLibraryFunction(
               Name, Context.getTypeSize(Context.VoidPtrTy) == 64);
  }

  /// Builtins are either code that the passes will see, or a library call.
  bool isSafeBuiltin(const FunctionDecl &F) const {
    unsigned Id = F.getBuiltinID();
    const Builtin::Context &Info = Context.BuiltinInfo;
    if (Id == 0)
      return false;
    StringRef Name = Info.getName(Id);
    if (Info.isConst(Id) || Info.isConstWithoutErrnoAndExceptions(Id) ||
        Info.isInStdNamespace(Id) || Name.contains("alloca") ||
        Name.starts_with("__builtin_va_"))
      return true;
    return !Info.isLibFunction(Id) && !Info.isPredefinedLibFunction(Id) &&
           !Info.isTSBuiltin(Id) && !Name.contains("__sync") &&
           !Name.contains("atomic") && !Name.contains("jmp");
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
    if (hasMark(F, marker::Safe) || hasMark(F, marker::SafeDynamic) ||
        hasMark(F, marker::MayCancelOuter)) {
      instantiate(F);
      return nullptr;
    }
    bool IsOwn =
        F.isDefined() && !F.isInStdNamespace() && !F.getBuiltinID() &&
        !F.isReplaceableGlobalAllocationFunction() &&
        !S.SourceMgr.isInSystemHeader(F.getDefinition()->getLocation());
    if (!IsOwn && (isSafeBuiltin(F) || isLibraryFunction(F)))
      return nullptr;
    if (Call.IsVirtual)
      return "is virtual and not declared 'transaction_safe'";
    instantiate(F);
    return F.isDefined(Body)
               ? nullptr
               : "has no visible body and is not declared 'transaction_safe'";
  }

  void instantiate(const FunctionDecl &Wanted) {
    auto &F = const_cast<FunctionDecl &>(Wanted);
    if (F.getTemplateSpecializationKind() !=
        TSK_ExplicitInstantiationDeclaration)
      return;
    const FunctionDecl *Pattern = F.getTemplateInstantiationPattern();
    if (!Pattern || !Pattern->isDefined())
      return;
    F.setTemplateSpecializationKind(TSK_ImplicitInstantiation);
    S.InstantiateFunctionDefinition(F.getPointOfInstantiation(), &F,
                                    /*Recursive=*/true, false,
                                    /*AtEndOfTU=*/true);
  }

  struct Visit {
    Step Taken;
    /// The call that led here, as an index.
    int From;
  };

  /// Breadth first from each step, so that the shortest chain is reported.
  void explore(const std::vector<Step> &Steps, bool MustBeSafe,
               StringRef Place) {
    for (const Step &First : Steps) {
      std::vector<Visit> Queue{{First, -1}};
      llvm::DenseSet<const FunctionDecl *> Seen;
      bool Clean = true;
      for (size_t Next = 0; Next < Queue.size() && (Clean || !MustBeSafe);
           ++Next) {
        Step Here = Queue[Next].Taken;
        const FunctionDecl *Body = nullptr;
        if (const char *Why =
                Here.Callee ? judgeCall(Here, Body) : Here.Hazard) {
          Clean = false;
          if (MustBeSafe)
            reportChain(Queue, Next, Why, Place);
        } else if (Body && !KnownSafe.contains(Body) &&
                   (MustBeSafe || Explored.insert(Body).second) &&
                   Seen.insert(Body).second) {
          for (const Step &Each : stepsOf(*Body))
            Queue.push_back({Each, int(Next)});
        }
      }
      if (Clean && MustBeSafe)
        KnownSafe.insert(Seen.begin(), Seen.end());
    }
  }

  void reportChain(const std::vector<Visit> &Queue, size_t Last, StringRef Why,
                   StringRef Place) {
    auto NameOf = [](const Step &Call) {
      return "'" + Call.Callee->getQualifiedNameAsString() + "'";
    };
    const Step &Unsafe = Queue[Last].Taken;
    if (!Reported.insert({Unsafe.Where, Queue[0].Taken.Where}).second)
      return;
    report(Unsafe.Where) << (Unsafe.Callee ? "unsafe call in " + Place + ": " +
                                                 NameOf(Unsafe) + " " + Why
                                           : Why + " is unsafe in " + Place)
                                .str();
    for (int At = Queue[Last].From; At >= 0; At = Queue[At].From)
      report(Queue[At].Taken.Where, DiagnosticsEngine::Note)
          << "reached through this call of " + NameOf(Queue[At].Taken);
  }

  Sema &S;
  ASTContext &Context;
  ASTNameGenerator Symbols;
  llvm::DenseSet<const FunctionDecl *> KnownSafe, Explored;
  llvm::DenseSet<std::pair<SourceLocation, SourceLocation>> Reported;
};
} // namespace

void tmlower::checkSafety(Sema &S) {
  DefinitionFinder Definitions;
  Definitions.TraverseAST(S.Context);
  SafetyChecker Checker(S);
  for (const FunctionDecl *F : Definitions.Found)
    Checker.check(*F);
  S.DefineUsedVTables();
  S.PerformPendingInstantiations();
}
