#include "passes/outline/Outline.h"

#include "compat/Llvm.h"
#include "passes/Markers.h"
#include "passes/Positions.h"
#include "passes/link/RuntimeAttributes.h"
#include "passes/outline/Promotion.h"
#include "runtime/Abi.h"

#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace tmlower;
using namespace llvm;

bool tmlower::isOwnParameter(const Argument &Parameter) {
  return Parameter.hasByValAttr() ||
         Parameter.getParent()->getAttributes().hasParamAttr(
             Parameter.getArgNo(), ResultSlotAttribute);
}

bool tmlower::calls(const Value &V, StringRef Name) {
  const auto *Call = dyn_cast<CallBase>(&V);
  return Call && Call->getCalledOperand()->getName() == Name;
}

unsigned tmlower::flagsOf(const CallBase &Begin) {
  const auto *Flags = dyn_cast<ConstantInt>(Begin.getArgOperand(1));
  return Flags ? Flags->getZExtValue() : 0;
}

static void refuse(const CallBase &Begin, const Twine &Why) {
  Begin.getContext().diagnose(DiagnosticInfoUnsupported(
      *Begin.getFunction(), Why, Begin.getDebugLoc()));
}

namespace {
class Outliner {
public:
  explicit Outliner(CallInst &Begin)
      : Begin(Begin), Parent(*Begin.getFunction()),
        Guard(cast<AllocaInst>(Begin.getArgOperand(0))),
        Where(Begin.getDebugLoc()),
        Info{flagsOf(Begin), 1, false, positionOf(Begin)} {}

  std::pair<Function *, Block> run() {
    findRegion();
    if (const char *Obstacle = findObstacle()) {
      refuse(Begin,
             Twine(Obstacle) + " cannot be used in a transactional block");
      return {};
    }
    orderExits();
    findLocals();
    addResultSlots();
    findInputs();
    Function *Body = buildBody();
    replaceRegion(*Body);
    return {Body, Info};
  }

private:
  bool isEnd(const Instruction &I) const {
    return calls(I, marker::End) && I.getOperand(0) == Guard;
  }
  bool inRegion(const Value *V) const {
    const auto *I = dyn_cast<Instruction>(V);
    return I && Region.contains(const_cast<BasicBlock *>(I->getParent()));
  }

  void findRegion() {
    Before = Begin.getParent();
    Region.insert(SplitBlock(Before, &Begin));
    for (size_t Next = 0; Next < Region.size(); ++Next) {
      BasicBlock *At = Region[Next];
      auto End = find_if(*At, [&](Instruction &I) { return isEnd(I); });
      if (End == At->end()) {
        Region.insert(succ_begin(At), succ_end(At));
        continue;
      }
      Exits.push_back(SplitBlock(At, End->getNextNode()));
      End->eraseFromParent();
    }
  }

  const char *findObstacle() const {
    for (BasicBlock *Each : Region)
      for (Instruction &I : *Each) {
        if (Each->hasAddressTaken() || isa<IndirectBrInst>(I))
          return "a computed goto";
        if (isa<VAStartInst>(I))
          return "va_start";
        if (auto *Call = dyn_cast<CallBase>(&I))
          if (Call->hasFnAttr(Attribute::ReturnsTwice) ||
              Call->getIntrinsicID() == Intrinsic::coro_suspend)
            return "setjmp, or suspending a coroutine,";
        if (isa<ReturnInst, ResumeInst>(I))
          return "a jump that skips destructors";
      }
    return nullptr;
  }

  bool isExceptionExit(BasicBlock *Exit) const {
    if (!(Info.Flags & abi::HasHandler))
      return !reachesNormally(Exit);
    SmallPtrSet<BasicBlock *, 4> Seen;
    for (; Exit && Seen.insert(Exit).second; Exit = Exit->getUniqueSuccessor())
      for (Instruction &I : *Exit)
        if (isa<CallBase>(I) && !isa<IntrinsicInst>(I))
          return calls(I, "__cxa_begin_catch");
    return false;
  }

  bool reachesNormally(BasicBlock *Exit) const {
    SetVector<BasicBlock *> Reached;
    Reached.insert(Region[0]);
    for (size_t Next = 0; Next < Reached.size(); ++Next)
      for (BasicBlock *To : successors(Reached[Next]))
        if (!To->isEHPad() && Region.contains(Reached[Next]))
          Reached.insert(To);
    return Reached.contains(Exit);
  }

  void orderExits() {
    auto Thrown = partition(
        Exits, [&](BasicBlock *Exit) { return !isExceptionExit(Exit); });
    Info.FirstExceptionExit = Thrown - Exits.begin() + 1;
    Info.CanThrow = Thrown != Exits.end();
  }

  /// Clang makes slots in the order of declaration, so the block's own follow
  /// its guard. An earlier one may carry a value from run to run.
  void findLocals() {
    for (Instruction *I = Guard->getNextNode(); I; I = I->getNextNode())
      if (auto *Slot = dyn_cast<AllocaInst>(I);
          Slot && Slot->isStaticAlloca() && !Slot->use_empty() &&
          all_of(Slot->users(), [&](User *U) { return inRegion(U); }))
        Locals.insert(Slot);
  }

  void addResultSlots() {
    SmallVector<Instruction *> Results;
    for (BasicBlock *Each : Region)
      for (Instruction &I : *Each)
        if (any_of(I.users(), [&](User *U) { return !inRegion(U); }))
          Results.push_back(&I);
    IRBuilder<> B(Parent.getContext());
    DominatorTree Dominators(Parent);
    for (Instruction *Result : Results) {
      // Before the guard, so that no later block takes it for its own.
      B.SetInsertPoint(&Parent.getEntryBlock().front());
      AllocaInst *Slot = B.CreateAlloca(Result->getType());
      ResultSlots.insert(Slot);
      for (Use &U : make_early_inc_range(Result->uses())) {
        if (inRegion(U.getUser()))
          continue;
        auto *Phi = dyn_cast<PHINode>(U.getUser());
        B.SetInsertPoint(Phi ? Phi->getIncomingBlock(U)->getTerminator()
                             : cast<Instruction>(U.getUser()));
        Value *Loaded = B.CreateLoad(Result->getType(), Slot);
        if (Phi)
          Phi->setIncomingValueForBlock(Phi->getIncomingBlock(U), Loaded);
        else
          U.set(Loaded);
      }
      for (BasicBlock *Exit : Exits)
        if (Instruction *Leaving =
                Exit->getSinglePredecessor()->getTerminator();
            Dominators.dominates(Result, Leaving)) {
          B.SetInsertPoint(Leaving);
          B.CreateStore(Result, Slot);
        }
    }
  }

  void findInputs() {
    for (BasicBlock *Each : Region)
      for (Instruction &I : *Each)
        for (Use &Operand : I.operands()) {
          auto *Phi = dyn_cast<PHINode>(&I);
          if (isa<Instruction, Argument>(Operand) && Operand != Guard &&
              !inRegion(Operand) && !Locals.contains(Operand) &&
              (!Phi || Region.contains(Phi->getIncomingBlock(Operand))))
            Inputs.insert(Operand);
        }
  }

  /// Copies the whole parent, for its debug information, and keeps the region.
  Function *buildBody() {
    IRBuilder<> B(Parent.getContext());
    SmallVector<Type *> Parameters{B.getInt32Ty()};
    for (Value *Input : Inputs)
      Parameters.push_back(Input->getType());
    ValueToValueMapTy Copies;
    Function *Copy = CloneFunction(&Parent, Copies);
    Function *Body =
        Function::Create(FunctionType::get(B.getInt32Ty(), Parameters, false),
                         GlobalValue::InternalLinkage,
                         Parent.getName() + ".block", Parent.getParent());
    inheritAttributes(*Body, *Copy);
    BasicBlock *Entry = BasicBlock::Create(B.getContext(), "", Body);
    Body->splice(Body->end(), Copy);
    B.SetInsertPoint(Entry);
    Instruction *Start = B.CreateBr(cast<BasicBlock>(Copies[Region[0]]));
    for (Value *Local : Locals)
      cast<Instruction>(Copies[Local])->moveBefore(compat::before(Start));
    for (auto [Index, Input] : enumerate(Inputs)) {
      bindInput(*Copies[Input], *Body->getArg(Index + 1), *Entry);
      if (ResultSlots.contains(Input))
        Body->addParamAttr(Index + 1,
                           Attribute::get(B.getContext(), ResultSlotAttribute));
    }
    auto *Marker = cast<Instruction>(Copies[&Begin]);
    Marker->replaceAllUsesWith(Body->getArg(0));
    Marker->eraseFromParent();
    for (auto [Index, Exit] : enumerate(Exits)) {
      Instruction *Leaving =
          cast<BasicBlock>(Copies[Exit->getSinglePredecessor()])
              ->getTerminator();
      B.SetInsertPoint(Leaving);
      B.CreateRet(B.getInt32(Index + 1));
      Leaving->eraseFromParent();
    }
    EliminateUnreachableBlocks(*Body);
    for (Argument &Unused : Copy->args())
      Unused.replaceAllUsesWith(PoisonValue::get(Unused.getType()));
    Copy->eraseFromParent();
    return Body;
  }

  /// A debugger can then show the enclosing function's variable in the body.
  static void bindInput(Value &Old, Argument &New, BasicBlock &Entry) {
    for (DbgVariableRecord *Declaration : findDVRDeclares(&Old)) {
      Declaration->removeFromParent();
      Entry.insertDbgRecordBefore(Declaration,
                                  Entry.getTerminator()->getIterator());
    }
    // Markers of lifetime would end the slot's life on the plain path alone,
    // once that is inlined.
    for (User *Each : make_early_inc_range(Old.users()))
      if (cast<Instruction>(Each)->isLifetimeStartOrEnd())
        cast<Instruction>(Each)->eraseFromParent();
    Old.replaceAllUsesWith(&New);
  }

  static void inheritAttributes(Function &Body, Function &Copy) {
    for (Attribute Each : Copy.getAttributes().getFnAttrs())
      if (Each.isStringAttribute()
              ? !Each.getKindAsString().starts_with(marker::Prefix)
              : isHardening(Each) ||
                    is_contained(
                        {Attribute::UWTable, Attribute::SanitizeAddress,
                         Attribute::SanitizeThread, Attribute::SanitizeMemory,
                         Attribute::SanitizeHWAddress, Attribute::StrictFP,
                         Attribute::NullPointerIsValid, Attribute::SafeStack,
                         Attribute::OptimizeForSize, Attribute::MinSize,
                         Attribute::OptimizeNone, Attribute::VScaleRange},
                        Each.getKindAsEnum()))
        Body.addFnAttr(Each);
    if (Body.hasOptNone())
      Body.addFnAttr(Attribute::NoInline);
    Body.setDoesNotThrow();
    Body.addFnAttr(BodyAttribute);
    if (Copy.hasPersonalityFn())
      Body.setPersonalityFn(Copy.getPersonalityFn());
    Body.setSubprogram(Copy.getSubprogram());
    Copy.setSubprogram(nullptr);
  }

  void replaceRegion(Function &Body) {
    Before->getTerminator()->eraseFromParent();
    IRBuilder<> B(Before);
    B.SetCurrentDebugLocation(Where);
    SmallVector<Value *> Arguments{B.getInt32(1)};
    append_range(Arguments, Inputs);
    Value *Way = B.CreateCall(&Body, Arguments);
    if (Exits.empty()) {
      B.CreateUnreachable();
    } else {
      SwitchInst *Onward = B.CreateSwitch(Way, Exits[0]);
      for (size_t Index = 1; Index < Exits.size(); ++Index)
        Onward->addCase(B.getInt32(Index + 1), Exits[Index]);
    }
    EliminateUnreachableBlocks(Parent);
    // Clang emits a deferred statement twice, and both copies share the guard.
    if (!onlyUsedByLifetimeMarkers(Guard))
      return;
    for (User *Lifetime : make_early_inc_range(Guard->users()))
      cast<Instruction>(Lifetime)->eraseFromParent();
    Guard->eraseFromParent();
  }

  CallInst &Begin;
  Function &Parent;
  AllocaInst *Guard;
  DebugLoc Where;
  Block Info;
  BasicBlock *Before = nullptr;
  SetVector<BasicBlock *> Region;
  /// The first basic block after each way out.
  SmallVector<BasicBlock *> Exits;
  SetVector<Value *> Locals, ResultSlots, Inputs;
};
} // namespace

/// A depth-first walk meets a block before those inside it.
static CallInst *findOutermostBlock(Function &F) {
  for (BasicBlock *Each : depth_first(&F))
    for (Instruction &I : *Each)
      if (calls(I, marker::Begin))
        return cast<CallInst>(&I);
  return nullptr;
}

std::optional<Blocks>
tmlower::outlineBlocks(Module &M, FunctionAnalysisManager &Analyses) {
  for (const char *Name : {marker::Begin, marker::End})
    if (Function *Marker = M.getFunction(Name))
      Marker->setDoesNotThrow();
  SetVector<Function *> Work;
  if (Function *Begin = M.getFunction(marker::Begin))
    for (User *Call : Begin->users())
      Work.insert(cast<CallBase>(Call)->getFunction());
  for (Function *F : Work)
    promoteLocals(*F, Analyses);
  Blocks Result;
  for (size_t Next = 0; Next < Work.size(); ++Next) {
    Function &F = *Work[Next];
    while (CallInst *Begin = findOutermostBlock(F)) {
      if (!isa<AllocaInst>(Begin->getArgOperand(0)) ||
          !isa<ConstantInt>(Begin->getArgOperand(1))) {
        refuse(*Begin, "a transactional block cannot stand here");
        return std::nullopt;
      }
      auto Outlined = Outliner(*Begin).run();
      if (!Outlined.first)
        return std::nullopt;
      Result.insert(Outlined);
      Work.insert(Outlined.first);
    }
    Analyses.invalidate(F, PreservedAnalyses::none());
  }
  return Result;
}
