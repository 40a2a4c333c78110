// What code may do when it runs with no instrumentation.
#include "passes/safety/Callees.h"
#include "passes/safety/Hazards.h"
#include "passes/safety/Inference.h"
#include "runtime/Abi.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace tmlower;
using namespace llvm;

static bool touchesSharedMemory(const Instruction &I) {
  const Value *Pointer = getLoadStorePointerOperand(&I);
  if (Pointer)
    return !isa<AllocaInst>(getUnderlyingObject(Pointer));
  const auto *Builtin = dyn_cast<IntrinsicInst>(&I);
  return I.mayReadOrWriteMemory() &&
         (Builtin ? !Builtin->isAssumeLikeIntrinsic() : !isa<CallBase>(I));
}

PlainEffects Callees::effectsOf(ArrayRef<Function *> Roots) {
  PlainEffects Total;
  SetVector<Function *> Reached(Roots.begin(), Roots.end());
  for (size_t Next = 0; Next < Reached.size(); ++Next) {
    Function *F = Reached[Next];
    if (!F) {
      Total.IsOpen = Total.RunsUnknown = Total.RunsUnseenProgram = true;
      continue;
    }
    if (F->isIntrinsic() || isConstant(*F) || F->getName() == "sched_yield")
      continue;
    const LibraryFunction *Entry = entryOf(*F);
    // A stand-in's source shows what the library does, with its callbacks.
    if (Function *Model =
            Entry ? M.getFunction((SourcePrefix + F->getName()).str())
                  : nullptr) {
      Reached.insert(Model);
      continue;
    }
    if (Entry && Entry->What <= LibraryFunction::Reads) {
      Total.IsOpen |= Entry->mayAllocate();
      Total.TouchesMemory |= Entry->What != LibraryFunction::Nothing ||
                             Entry->writesArguments() ||
                             Entry->Ranges[0].In != ArgumentRange::Nothing;
      continue;
    }
    if (F->isDeclaration() ||
        GlobalValue::isInterposableLinkage(F->getLinkage())) {
      Total.IsOpen = true;
      Total.RunsUnknown |= !Entry;
      Total.RunsUnseenProgram |= !Entry && !isOfSystemLibrary(F->getName());
    }
    Total.RunsBlock |= blockOf(*F) != nullptr;
    for (Instruction &I : instructions(*F)) {
      bool IsHazard = hazardOf(I);
      Total.TouchesMemory |= IsHazard || touchesSharedMemory(I);
      Total.UsesAtomics |= IsHazard;
      if (auto *Call = dyn_cast<CallBase>(&I); Call && !Call->isInlineAsm())
        Reached.insert(directCallee(*Call));
    }
  }
  return Total;
}

PlainEffects Callees::effectsOf(Function *Root) {
  auto [Found, IsNew] = KnownEffects.try_emplace(Root);
  if (IsNew)
    Found->second = effectsOf(ArrayRef(Root));
  return Found->second;
}

bool Callees::mayChange(const Callee &To) {
  switch (To.What) {
  case Callee::Cloned: {
    const Block *Nested = blockOf(*To.Target);
    return Nested && (Nested->Flags & abi::Cancellable);
  }
  case Callee::StandIn:
    // Every block has a handler, which only a throw can reach.
    return To.Entry->Name != "__cxa_begin_catch" &&
           To.Entry->Name != "__cxa_end_catch";
  case Callee::Library:
    return To.Entry->mayAllocate() || To.Entry->writesArguments();
  case Callee::Pure:
    return effectsOf(To.Target).mayRunBlock();
  default:
    return true;
  }
}
