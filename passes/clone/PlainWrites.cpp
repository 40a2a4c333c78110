#include "passes/clone/PlainWrites.h"

#include "passes/safety/Hazards.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace tmlower;
using namespace llvm;

int PlainWrites::placeOf(const Value *Pointer) {
  const Value *Object = getUnderlyingObject(Pointer, /*MaxLookup=*/0);
  if (const auto *Parameter = dyn_cast<Argument>(Object))
    return isOwnParameter(*Parameter) ? int(Local) : int(Parameter->getArgNo());
  return isa<AllocaInst>(Object) || isToolData(Object) ? Local : Anywhere;
}

void PlainWrites::record(Function &Original, Function &Copy, Callees &Calls) {
  Facts Own;
  for (Instruction &I : instructions(Copy)) {
    auto *Made = dyn_cast<CallBase>(&I);
    if (hazardOf(I))
      Own.Written.insert(Anywhere);
    else if (auto *Store = dyn_cast<StoreInst>(&I))
      Own.Written.insert(placeOf(Store->getPointerOperand()));
    else if (isa<MemIntrinsic, VAStartInst, VACopyInst, VAArgInst>(I))
      Own.Written.insert(placeOf(I.getOperand(0)));
    if (!isOrdinaryCall(I))
      continue;
    Callee To = Calls.classify(*Made);
    if (Calls.mayChange(To))
      Own.Written.insert(Anywhere);
    else if (To.What != Callee::Cloned && Made->hasStructRetAttr())
      Own.Written.insert(placeOf(Made->getArgOperand(0)));
    if (To.What != Callee::Cloned)
      continue;
    Own.Calls.push_back({To.Target, {}});
    for (Value *Each : Made->args())
      Own.Calls.back().Arguments.push_back(
          Each->getType()->isPointerTy() ? placeOf(Each) : Anywhere);
  }
  Own.Written.erase(Local);
  Known[&Original] = std::move(Own);
}

bool PlainWrites::mayWrite(Function &Original) const {
  // Each place that a function may be handed and that is no caller's local.
  SetVector<std::pair<Function *, int>> Shared;
  Shared.insert({&Original, Anywhere});
  for (const Argument &Each : Original.args())
    Shared.insert({&Original, Each.getArgNo()});
  for (size_t Next = 0; Next < Shared.size(); ++Next) {
    auto [F, Place] = Shared[Next];
    auto Own = Known.find(F);
    if (Own == Known.end() || Own->second.Written.contains(Place))
      return true;
    for (const Call &Each : Own->second.Calls) {
      Shared.insert({Each.Target, Anywhere});
      for (auto [Index, Passed] : enumerate(Each.Arguments))
        if (Passed == Place)
          Shared.insert({Each.Target, Index});
    }
  }
  return false;
}
