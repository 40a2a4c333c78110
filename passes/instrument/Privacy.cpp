#include "passes/instrument/Privacy.h"

#include "passes/safety/Hazards.h"

#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace tmlower;
using namespace llvm;

/// Finds where the pointer passes out of sight. From there on, an access
/// through it may get a barrier, even if it goes no further than a phi.
static void findEscapes(const Value &Pointer,
                        SmallVectorImpl<const Instruction *> &Found) {
  for (const Use &Each : Pointer.uses()) {
    const auto *I = cast<Instruction>(Each.getUser());
    if (isa<GetElementPtrInst>(I))
      findEscapes(*I, Found);
    else if (isa<StoreInst>(I)
                 ? Each.getOperandNo() != StoreInst::getPointerOperandIndex()
                 : !isa<LoadInst, ICmpInst, MemSetInst, MemCpyInst>(I))
      Found.push_back(I);
  }
}

bool Privacy::isStillFresh(const CallBase &Allocation, const Instruction &At) {
  const LibraryFunction *Entry = Calls.classify(Allocation).Entry;
  if (!Entry || Entry->What != LibraryFunction::Allocates)
    return false;
  auto [Known, IsNew] = Escapes.try_emplace(&Allocation);
  if (IsNew)
    findEscapes(Allocation, Known->second);
  return none_of(Known->second, [&](const Instruction *Escape) {
    return Escape == &At ||
           isPotentiallyReachable(Escape, &At, nullptr, &Dominators);
  });
}

bool Privacy::isPrivate(const Value *Pointer, const Instruction &At) {
  const Value *Object = getUnderlyingObject(Pointer, /*MaxLookup=*/0);
  if (const auto *Parameter = dyn_cast<Argument>(Object))
    return isOwnParameter(*Parameter);
  if (const auto *Global = dyn_cast<GlobalVariable>(Object))
    return (Global->isConstant() &&
            !GlobalValue::isInterposableLinkage(Global->getLinkage())) ||
           isToolData(Global);
  if (const auto *Call = dyn_cast<CallBase>(Object))
    return isStillFresh(*Call, At);
  return isa<AllocaInst>(Object);
}
