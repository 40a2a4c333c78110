// Merges the barriers of accesses to one object in straight-line code.
#include "passes/instrument/Ranges.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace tmlower;
using namespace llvm;

namespace {
struct Field {
  Instruction *Access;
  int64_t Start, End;
};
using Objects = MapVector<Value *, SmallVector<Field>>;
} // namespace

/// Calls \p Visit with the shared accesses of each stretch of code that has no
/// instruction that \p Parts it.
static void forEachStretch(Function &F, const SharedAccesses &Shared,
                           function_ref<bool(Instruction &)> Parts,
                           function_ref<void(Value *, ArrayRef<Field>)> Visit) {
  const DataLayout &Layout = F.getDataLayout();
  SmallVector<Objects, 0> Stretches(1);
  for (BasicBlock &Code : F)
    for (Instruction &I : Code)
      if (I.isTerminator() || Parts(I)) {
        if (!Stretches.back().empty())
          Stretches.emplace_back();
      } else if (Shared.contains(&I)) {
        TypeSize Size = Layout.getTypeStoreSize(getLoadStoreType(&I));
        Value *Pointer = getLoadStorePointerOperand(&I);
        APInt Offset(Layout.getIndexTypeSizeInBits(Pointer->getType()), 0);
        Value *Base =
            Pointer->stripAndAccumulateInBoundsConstantOffsets(Layout, Offset);
        if (!Size.isScalable() && Base->getType() == Pointer->getType())
          Stretches.back()[Base].push_back(
              {&I, Offset.getSExtValue(),
               Offset.getSExtValue() + int64_t(Size.getFixedValue())});
      }
  for (const Objects &Each : Stretches)
    for (const auto &[Base, Fields] : Each)
      Visit(Base, Fields);
}

static Value *addressAt(Value *Base, int64_t Offset, Instruction &Before) {
  IRBuilder<> B(&Before);
  return Offset ? B.CreatePtrAdd(Base, B.getInt64(Offset)) : Base;
}

static bool mayNotGoOn(Instruction &I) {
  const auto *Builtin = dyn_cast<IntrinsicInst>(&I);
  return I.isAtomic() || I.isVolatile() ||
         (isa<CallBase>(I) && I.mayHaveSideEffects() &&
          !(Builtin && Builtin->isAssumeLikeIntrinsic()));
}

/// A rollback writes the whole of a range, so it may have no gap.
SmallVector<RangeBarrier> tmlower::coverWrittenFields(Function &F,
                                                      SharedAccesses &Shared) {
  SmallVector<RangeBarrier> Result;
  DenseSet<Instruction *> Covered;
  forEachStretch(F, Shared, mayNotGoOn, [&](Value *Base, ArrayRef<Field> All) {
    SmallVector<Field> Stores(make_filter_range(
        All, [](const Field &Each) { return isa<StoreInst>(Each.Access); }));
    sort(Stores,
         [](const Field &A, const Field &B) { return A.Start < B.Start; });
    for (size_t Next = 0; Next < Stores.size();) {
      int64_t Start = Stores[Next].Start, End = Start;
      for (; Next < Stores.size() && Stores[Next].Start <= End; ++Next)
        End = std::max(End, Stores[Next].End);
      SmallVector<Field> Inside(make_filter_range(All, [&](const Field &Each) {
        return Each.Start >= Start && Each.End <= End;
      }));
      if (Inside.size() < 2)
        continue;
      Instruction &First = *Inside[0].Access;
      Result.push_back({addressAt(Base, Start, First),
                        IRBuilder<>(&First).getInt64(End - Start), &First});
      for (const Field &Each : Inside)
        Covered.insert(Each.Access);
    }
  });
  Shared.set_subtract(Covered);
  return Result;
}

SmallVector<LoadGroup, 0> tmlower::groupLoads(Function &F,
                                              SharedAccesses &Shared) {
  constexpr int64_t Line = 64;
  SmallVector<LoadGroup, 0> Result;
  DenseSet<Instruction *> Covered;
  auto Parts = [](Instruction &I) {
    return I.mayWriteToMemory() || mayNotGoOn(I);
  };
  forEachStretch(F, Shared, Parts, [&](Value *Base, ArrayRef<Field> All) {
    while (!All.empty()) {
      int64_t Start = All[0].Start, End = All[0].End;
      ArrayRef<Field> Near = All.take_while([&](const Field &Each) {
        bool Fits =
            std::max(End, Each.End) - std::min(Start, Each.Start) <= Line;
        Start = Fits ? std::min(Start, Each.Start) : Start;
        End = Fits ? std::max(End, Each.End) : End;
        return Fits;
      });
      All = All.drop_front(std::max<size_t>(Near.size(), 1));
      if (Near.empty())
        continue;
      Instruction *Last = Near[0].Access;
      LoadGroup &Group = Result.emplace_back(
          LoadGroup{addressAt(Base, Start, *Last), unsigned(End - Start), {}});
      for (const Field &Each : Near) {
        if (Each.Access != Last) {
          Each.Access->moveAfter(Last);
          Each.Access->setOperand(0,
                                  addressAt(Base, Each.Start, *Near[0].Access));
        }
        Last = Each.Access;
        Group.Loads.emplace_back(cast<LoadInst>(Last), Each.Start - Start);
        Covered.insert(Last);
      }
    }
  });
  Shared.set_subtract(Covered);
  return Result;
}
