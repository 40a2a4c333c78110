// Hoists the barriers of a counted loop that walks an array.
#include "passes/instrument/Ranges.h"

#include "compat/Llvm.h"

#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace tmlower;
using namespace llvm;

namespace {
struct Walk {
  Instruction *Access;
  const SCEVAddRecExpr *Address;
  int64_t Stride, Size;
};

class Hoister {
public:
  Hoister(Loop &L, ScalarEvolution &Evolution, const DominatorTree &Dominators,
          SharedAccesses &Shared, SmallVectorImpl<RangeBarrier> &Result)
      : L(L), Evolution(Evolution), Dominators(Dominators), Shared(Shared),
        Result(Result), Layout(L.getHeader()->getDataLayout()),
        Expander(compat::makeExpander(Evolution, "range")) {}

  void run() {
    if (!L.isInnermost() || !L.isLoopSimplifyForm() ||
        L.getExitingBlock() != L.getLoopLatch() || !L.getUniqueExitBlock())
      return;
    Repeats = Evolution.getBackedgeTakenCount(&L);
    if (isa<SCEVCouldNotCompute>(Repeats) || !canCompute(Repeats) || !survey())
      return;
    for (const Walk &Each : Walks)
      if (isa<StoreInst>(Each.Access) && std::abs(Each.Stride) == Each.Size)
        coverWith(Each, nullptr);
    // A value that another thread is writing may be read, and must do no harm.
    if (!ToleratesGarbage || any_of(Walks, [&](const Walk &Each) {
          return isa<StoreInst>(Each.Access) && Shared.contains(Each.Access);
        }))
      return;
    for (const Walk &Each : Walks)
      coverWith(Each, L.getUniqueExitBlock());
  }

private:
  bool canCompute(const SCEV *Before) const {
    return Expander.isSafeToExpandAt(Before,
                                     L.getLoopPreheader()->getTerminator());
  }

  /// False if the loop may not run to its end.
  bool survey() {
    for (BasicBlock *Code : L.blocks())
      for (Instruction &I : *Code) {
        const auto *Builtin = dyn_cast<IntrinsicInst>(&I);
        if (isa<LoadInst, StoreInst>(I) && !I.isAtomic() && !I.isVolatile())
          surveyAccess(I);
        else if (I.mayHaveSideEffects() &&
                 !(Builtin && Builtin->isAssumeLikeIntrinsic()))
          return false;
        else if (!isa<PHINode, BranchInst>(I) &&
                 (I.mayReadOrWriteMemory() ||
                  !isSafeToSpeculativelyExecute(&I)))
          ToleratesGarbage = false;
      }
    return true;
  }

  void surveyAccess(Instruction &Access) {
    constexpr int64_t LongestStride = 64;
    const SCEV *Pointer =
        Evolution.getSCEV(getLoadStorePointerOperand(&Access));
    const auto *Address = dyn_cast<SCEVAddRecExpr>(Pointer);
    const auto *Step =
        Address && Address->getLoop() == &L && Address->isAffine()
            ? dyn_cast<SCEVConstant>(Address->getStepRecurrence(Evolution))
            : nullptr;
    TypeSize Size = Layout.getTypeStoreSize(getLoadStoreType(&Access));
    bool IsRegular = Step && !Size.isScalable() &&
                     Step->getAPInt().abs().ule(LongestStride) &&
                     Dominators.dominates(Access.getParent(), L.getLoopLatch());
    IsRegular = IsRegular && canCompute(Address->getStart());
    if (IsRegular && Shared.contains(&Access))
      Walks.push_back({&Access, Address, Step->getAPInt().getSExtValue(),
                       int64_t(Size.getFixedValue())});
    else if (!IsRegular)
      ToleratesGarbage = false;
  }

  void coverWith(const Walk &Own, BasicBlock *After) {
    if (!Shared.contains(Own.Access))
      return;
    Type *Word = Layout.getIndexType(Own.Address->getType());
    const SCEV *Span =
        Evolution.getMulExpr(Evolution.getTruncateOrZeroExtend(Repeats, Word),
                             Evolution.getConstant(Word, std::abs(Own.Stride)));
    const SCEV *Start = Own.Address->getStart();
    if (Own.Stride < 0)
      Start = Evolution.getAddExpr(Start, Evolution.getNegativeSCEV(Span));
    const SCEV *Bytes =
        Evolution.getAddExpr(Span, Evolution.getConstant(Word, Own.Size));
    Instruction *Before = L.getLoopPreheader()->getTerminator();
    Result.push_back({Expander.expandCodeFor(Start, nullptr, Before),
                      Expander.expandCodeFor(Bytes, nullptr, Before), Before,
                      After});
    for (const Walk &Each : Walks)
      if (Each.Address == Own.Address && Each.Size <= Own.Size) {
        Shared.remove(Each.Access);
        if (After)
          Each.Access->dropUBImplyingAttrsAndMetadata();
      }
  }

  Loop &L;
  ScalarEvolution &Evolution;
  const DominatorTree &Dominators;
  SharedAccesses &Shared;
  SmallVectorImpl<RangeBarrier> &Result;
  const DataLayout &Layout;
  SCEVExpander Expander;
  const SCEV *Repeats = nullptr;
  SmallVector<Walk> Walks;
  bool ToleratesGarbage = true;
};
} // namespace

SmallVector<RangeBarrier> tmlower::coverLoops(Function &F,
                                              SharedAccesses &Shared) {
  SmallVector<RangeBarrier> Result;
  DominatorTree Dominators(F);
  LoopInfo Loops(Dominators);
  if (Loops.empty() || Shared.empty())
    return Result;
  for (Loop *Each : to_vector(Loops))
    simplifyLoop(Each, &Dominators, &Loops, nullptr, nullptr, nullptr, false);
  TargetLibraryInfoImpl Library{Triple(F.getParent()->getTargetTriple())};
  TargetLibraryInfo Known(Library, &F);
  AssumptionCache Assumptions(F);
  ScalarEvolution Evolution(F, Known, Assumptions, Dominators, Loops);
  for (Loop *Each : Loops.getLoopsInPreorder())
    Hoister(*Each, Evolution, Dominators, Shared, Result).run();
  return Result;
}
