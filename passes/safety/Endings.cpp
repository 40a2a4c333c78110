#include "passes/safety/Endings.h"

#include "passes/Markers.h"
#include "passes/safety/Callees.h"
#include "passes/safety/Inference.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace tmlower;
using namespace llvm;

/// Whether the program goes on after a function that never returns or throws.
static bool jumpsElsewhere(StringRef Symbol) {
  return Symbol.contains("longjmp") || Symbol.starts_with("__tmlower_") ||
         Symbol.starts_with("_ITM_") || Symbol == "pthread_exit" ||
         Symbol == "thrd_exit" || Symbol == "__builtin_unreachable";
}

bool UnseenNoReturn::endsProgram() const {
  if (HasClone || jumpsElsewhere(Symbol))
    return false;
  const LibraryFunction *Entry = findLibraryFunction(Symbol, Is64Bit);
  return !MayThrow || isOfCLibrary(Symbol) ||
         (Entry && Entry->What == LibraryFunction::Nothing);
}

Endings::Fate Endings::fateOf(const CallBase &Call) {
  // A chain of calls may be longer than our own stack.
  constexpr unsigned Deepest = 50;
  const Function *F = directCallee(Call);
  // The runtime's own cancel and retry only abort, but a block runs others.
  if (F &&
      (jumpsElsewhere(F->getName()) || F->hasFnAttribute(marker::WrappedBy)))
    return Call.doesNotReturn() ? Fate::Leaves : Fate::GoesOn;
  if (F && !F->isDeclaration() && Depth < Deepest) {
    SaveAndRestore Deeper(Depth, Depth + 1);
    if (doomedIn(*F).contains(&F->getEntryBlock()))
      return Fate::Ends;
  }
  if (!Call.doesNotReturn())
    return Fate::GoesOn;
  if (!F || !F->isDeclaration())
    return Fate::Leaves;
  bool CannotThrow =
      Call.doesNotThrow() ||
      (isa<CallInst>(Call) && Call.getFunction()->doesNotThrow());
  UnseenNoReturn Unseen{F->getName(), isAnnotatedForCloning(*F), !CannotThrow,
                        F->getDataLayout().getPointerSize() == 8};
  return Unseen.endsProgram() ? Fate::Ends : Fate::Leaves;
}

Endings::Fate Endings::fateOf(const BasicBlock &Code) {
  for (const Instruction &I : Code)
    if (const auto *Call = dyn_cast<CallBase>(&I))
      if (Fate Found = fateOf(*Call); Found != Fate::GoesOn)
        return Found;
  return isa<ReturnInst, ResumeInst>(Code.getTerminator()) ? Fate::Leaves
                                                           : Fate::GoesOn;
}

/// A temporary that is made in one arm of a conditional has a flag that says so
/// to its cleanup. Gives the cleanup for a basic block that sets such a flag.
static const BasicBlock *certainCleanup(const BasicBlock &From,
                                        const BasicBlock &Test) {
  const auto *Branch = dyn_cast<BranchInst>(Test.getTerminator());
  if (!Branch || !Branch->isConditional())
    return nullptr;
  auto IsTrue = [](const Value *V) {
    return isa<ConstantInt>(V) && V->getType()->isIntegerTy(1) &&
           cast<ConstantInt>(V)->isOne();
  };
  const Value *Flag = Branch->getCondition();
  if (const auto *Phi = dyn_cast<PHINode>(Flag);
      Phi && Phi->getParent() == &Test)
    return IsTrue(Phi->getIncomingValueForBlock(&From))
               ? Branch->getSuccessor(0)
               : nullptr;
  const auto *Load = dyn_cast<LoadInst>(Flag);
  if (!Load || !Load->getType()->isIntegerTy(1))
    return nullptr;
  for (const BasicBlock *At = &From; At && At != &Test;
       At = At->getSinglePredecessor())
    for (const Instruction &I : reverse(*At))
      if (const auto *Store = dyn_cast<StoreInst>(&I);
          Store && Store->getPointerOperand() == Load->getPointerOperand())
        return IsTrue(Store->getValueOperand()) ? Branch->getSuccessor(0)
                                                : nullptr;
  return nullptr;
}

static bool mayBeTaken(const BasicBlock &From, const BasicBlock &To) {
  const auto *Branch = dyn_cast<BranchInst>(From.getTerminator());
  const auto *Known = Branch && Branch->isConditional()
                          ? dyn_cast<ConstantInt>(Branch->getCondition())
                          : nullptr;
  return !Known || Branch->getSuccessor(Known->isZero()) == &To;
}

/// \p Gates, and what no other way reaches, such as their landing pads.
static SmallPtrSet<const BasicBlock *, 4>
onlyThrough(const SetVector<const BasicBlock *> &Gates, const Function &F) {
  SmallPtrSet<const BasicBlock *, 4> Rest;
  for (const BasicBlock &Each : F)
    Rest.insert(&Each);
  for (SmallVector<const BasicBlock *> Work{&F.getEntryBlock()}; !Work.empty();)
    if (const BasicBlock *Next = Work.pop_back_val();
        !Gates.contains(Next) && Rest.erase(Next))
      append_range(Work, successors(Next));
  return Rest;
}

const Endings::BlockSet &Endings::doomedIn(const Function &F) {
  if (auto [Found, IsNew] = Known.try_emplace(&F); !IsNew)
    return Found->second;
  SetVector<const BasicBlock *> MayEnd, MayLeave;
  DenseMap<const BasicBlock *, SmallVector<const BasicBlock *>> Sources;
  for (const BasicBlock &Each : F)
    if (Fate Own = fateOf(Each); Own != Fate::GoesOn)
      (Own == Fate::Ends ? MayEnd : MayLeave).insert(&Each);
  if (MayEnd.empty())
    return Known[&F];
  for (const BasicBlock &Each : F)
    if (!MayEnd.contains(&Each) && !MayLeave.contains(&Each))
      for (const BasicBlock *To : successors(&Each))
        if (!To->isEHPad() && mayBeTaken(Each, *To)) {
          const BasicBlock *Cleanup = certainCleanup(Each, *To);
          Sources[Cleanup ? Cleanup : To].push_back(&Each);
        }
  for (auto *Reached : {&MayEnd, &MayLeave})
    for (size_t Next = 0; Next < Reached->size(); ++Next)
      for (const BasicBlock *Earlier : Sources.lookup((*Reached)[Next]))
        Reached->insert(Earlier);
  MayEnd.set_subtract(MayLeave);
  return Known[&F] = onlyThrough(MayEnd, F);
}

bool Endings::isDoomed(const Instruction &I) {
  return doomedIn(*I.getFunction()).contains(I.getParent());
}
