#include "plugin/safety/Placement.h"

#include "passes/Markers.h"
#include "plugin/Diagnose.h"
#include "plugin/attributes/Attributes.h"
#include "plugin/attributes/TypeMarks.h"
#include "plugin/syntax/BlockSyntax.h"
#include "plugin/syntax/Rewriter.h"
#include "runtime/Abi.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ExprCXX.h"

using namespace tmlower;
using namespace clang;

namespace {
struct Surroundings {
  std::optional<unsigned> InnermostFlags;
  bool MayCancelOuter;
  /// The function is declared for blocks to call.
  bool IsInSafeFunction;
};

class PlacementChecker {
public:
  explicit PlacementChecker(ASTContext &Context) : Context(Context) {}

  void walk(const Stmt *Code, Surroundings Around) {
    if (!Code)
      return;
    if (const auto *Lambda = dyn_cast<LambdaExpr>(Code)) {
      for (const Expr *Capture : Lambda->capture_inits())
        walk(Capture, Around);
      return;
    }
    if (std::optional<BlockStatement> Block = asBlock(*Code, Context)) {
      if (Block->Flags & abi::Outer)
        checkOuter(*Code, Block->Flags, Around);
      Around.InnermostFlags = Block->Flags;
      Around.MayCancelOuter |= (Block->Flags & abi::Outer) != 0;
      return walk(Block->Body, Around);
    }
    if (const auto *Region = dyn_cast<CapturedStmt>(Code))
      walk(Region->getCapturedStmt(), Around);
    check(*Code, Around);
    for (const Stmt *Child : Code->children())
      walk(Child, Around);
  }

private:
  static bool mayCancelOuter(const CallExpr &Call) {
    if (const FunctionDecl *Callee = Call.getDirectCallee())
      return hasMark(*Callee, marker::MayCancelOuter);
    return TypeMarks(DroppedQualifiers()).of(*Call.getCallee()) ==
           marker::MayCancelOuter;
  }

  void checkOuter(const Stmt &Block, unsigned Flags, Surroundings Around) {
    if (Around.InnermostFlags || (Flags & abi::Synchronized))
      refuse(Block, "only an outermost atomic block can be [[outer]]");
    else if (Around.MayCancelOuter)
      refuse(Block, "a block in a 'transaction_may_cancel_outer' function "
                    "cannot be [[outer]]");
    else if (Around.IsInSafeFunction)
      refuse(Block,
             "a block in a transaction-safe function cannot be [[outer]]");
  }

  void check(const Stmt &Code, Surroundings Around) {
    if (Around.InnermostFlags && isa<CoroutineSuspendExpr>(Code))
      refuse(Code, "a coroutine cannot be suspended in a transactional block");
    const auto *Call = dyn_cast<CallExpr>(&Code);
    if (!Call)
      return;
    if (const Expr *Flags = flagsOfBegin(Code);
        Flags && !Flags->isValueDependent() && !Flags->isEvaluatable(Context))
      refuse(Code, "the condition of 'noexcept' is not a constant expression");
    Rollback Kind = asRollback(Code);
    if (Kind == Rollback::Cancel &&
        (!Around.InnermostFlags ||
         (*Around.InnermostFlags & abi::Synchronized)))
      refuse(Code,
             "'__transaction_cancel' must be directly within an atomic block");
    if ((Kind == Rollback::CancelOuter || mayCancelOuter(*Call)) &&
        !Around.MayCancelOuter)
      refuse(Code, "an outer cancel must be within an [[outer]] block or a "
                   "'transaction_may_cancel_outer' function");
  }

  void refuse(const Stmt &Code, StringRef Message) {
    diagnose(Context, Code.getBeginLoc(), Message);
  }

  ASTContext &Context;
};
} // namespace

void tmlower::checkPlacement(const FunctionDecl &F) {
  PlacementChecker(F.getASTContext())
      .walk(F.getBody(),
            {std::nullopt, hasMark(F, marker::MayCancelOuter),
             hasMark(F, marker::Safe) || hasMark(F, marker::SafeDynamic)});
}
