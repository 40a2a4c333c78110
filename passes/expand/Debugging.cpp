#include "passes/expand/Debugging.h"

#include "compat/Llvm.h"
#include "passes/Markers.h"

#include "llvm/IR/DIBuilder.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace tmlower;
using namespace llvm;

bool tmlower::isDebugged(const Function &F) {
  const DISubprogram *Info = F.getSubprogram();
  // A sanitizer must not see the accesses of an instrumented body.
  return F.hasOptNone() && Info &&
         Info->getUnit()->getEmissionKind() == DICompileUnit::FullDebug &&
         none_of(
             ArrayRef({Attribute::PresplitCoroutine, Attribute::SafeStack,
                       Attribute::SanitizeAddress, Attribute::SanitizeHWAddress,
                       Attribute::SanitizeThread}),
             [&](auto Kind) { return F.hasFnAttribute(Kind); });
}

/// A spare clone is optimised first, and only then marked like code at -O0.
static bool hasInlinedCode(const Function &F) {
  return any_of(instructions(F), [](const Instruction &I) {
    return I.getDebugLoc() && I.getDebugLoc().getInlinedAt();
  });
}

namespace {
/// Makes what has been inlined at one call a lexical block of the caller.
class Merger {
public:
  explicit Merger(CallInst &Call)
      : Call(Call), Caller(*Call.getFunction()),
        Body(*Call.getCalledFunction()), Where(Call.getDebugLoc()),
        Context(Call.getContext()) {}

  void run() {
    bool IsInstrumented = Body.getName().starts_with(marker::ClonePrefix);
    InlineFunctionInfo Made;
    BasicBlock *Start = Call.getParent()->splitBasicBlock(&Call);
    // The runtime knows an instrumented body's locals by their being below the
    // stack pointer that it was given.
    bool NeedsOwnStack = Call.hasFnAttr(marker::BeginsAttempt);
    Value *Stack =
        NeedsOwnStack ? IRBuilder<>(&Call).CreateStackSave() : nullptr;
    if (Stack)
      IRBuilder<>(Call.getNextNode()).CreateStackRestore(Stack);
    if (!InlineFunction(Call, Made, false, nullptr, false).isSuccess())
      return;
    for (Instruction &I : instructions(Caller))
      adopt(I);
    if (Stack)
      for (AllocaInst *Each : Made.StaticAllocas)
        allocateAfter(*Each, *cast<Instruction>(Stack));
    keepScope(*Start, IsInstrumented);
  }

private:
  DILocalScope *adopted(DILocalScope *Old) {
    if (DILocalScope *Known = Scopes.lookup(Old))
      return Known;
    DILocalScope *New;
    if (auto *Block = dyn_cast<DILexicalBlock>(Old))
      New = DILexicalBlock::getDistinct(Context, adopted(Block->getScope()),
                                        Block->getFile(), Block->getLine(),
                                        Block->getColumn());
    else if (auto *File = dyn_cast<DILexicalBlockFile>(Old))
      New = DILexicalBlockFile::get(Context, adopted(File->getScope()),
                                    File->getFile(), File->getDiscriminator());
    else
      New = DILexicalBlock::getDistinct(Context, Where->getScope(),
                                        Where->getFile(), Where->getLine(),
                                        Where->getColumn());
    return Scopes[Old] = New;
  }

  /// Nothing else has been inlined yet.
  DILocation *adopted(DILocation *Old) {
    return Old && Old->getInlinedAt()
               ? DILocation::get(Context, Old->getLine(), Old->getColumn(),
                                 adopted(Old->getScope()))
               : Old;
  }

  void adopt(Instruction &I) {
    I.setDebugLoc(adopted(I.getDebugLoc().get()));
    updateLoopMetadataDebugLocations(I, [&](Metadata *Each) -> Metadata * {
      return isa_and_nonnull<DILocation>(Each) ? adopted(cast<DILocation>(Each))
                                               : Each;
    });
    for (DbgRecord &Each : make_early_inc_range(I.getDbgRecordRange())) {
      if (!Each.getDebugLoc()->getInlinedAt())
        continue;
      auto *Declared = dyn_cast<DbgVariableRecord>(&Each);
      if (!Declared || isOfCaller(*Declared->getVariable())) {
        Each.eraseFromParent();
        continue;
      }
      DILocalVariable *Old = Declared->getVariable();
      Declared->setVariable(DILocalVariable::get(
          Context, adopted(Old->getScope()), Old->getName(), Old->getFile(),
          Old->getLine(), Old->getType(), 0, Old->getFlags(),
          Old->getAlignInBits(), Old->getAnnotations()));
      Each.setDebugLoc(adopted(Each.getDebugLoc().get()));
    }
  }

  /// Whether \p Variable was declared in a scope that the whole block lies in.
  bool isOfCaller(const DILocalVariable &Variable) const {
    auto Depth = [](const DILocalScope *Scope) {
      unsigned Count = 0;
      for (; auto *Block = dyn_cast<DILexicalBlockBase>(Scope);
           Scope = Block->getScope())
        Count += isa<DILexicalBlock>(Block);
      return Count;
    };
    return Depth(Variable.getScope()) < Depth(Where->getScope());
  }

  /// The debugger finds the variable through a slot in the fixed frame.
  void allocateAfter(AllocaInst &Local, Instruction &Stack) {
    Local.moveAfter(&Stack);
    Local.setDebugLoc(Where);
    for (DbgVariableRecord *Each : findDVRDeclares(&Local)) {
      Value *Slot = IRBuilder<>(&Caller.getEntryBlock().front())
                        .CreateAlloca(Local.getType());
      IRBuilder<>(Local.getNextNode()).CreateStore(&Local, Slot);
      Each->replaceVariableLocationOp(&Local, Slot);
      Each->setExpression(DIExpression::prepend(Each->getExpression(),
                                                DIExpression::DerefBefore));
    }
  }

  /// A scope with no variable is left out, and gdb then puts a breakpoint in
  /// only one of the two versions of a line.
  void keepScope(BasicBlock &Start, bool IsInstrumented) {
    DILocalScope *Scope = adopted(Body.getSubprogram());
    DIBuilder Info(*Caller.getParent());
    IRBuilder<> B(&Caller.getEntryBlock().front());
    Value *Slot = B.CreateAlloca(B.getInt8Ty());
    B.SetInsertPoint(&Start.front());
    B.SetCurrentDebugLocation(Where);
    Instruction *Store = B.CreateStore(B.getInt8(IsInstrumented), Slot);
    Info.insertDeclare(
        Slot,
        Info.createAutoVariable(
            Scope, "__instrumented", Where->getFile(), Where->getLine(),
            Info.createBasicType("bool", 8, dwarf::DW_ATE_boolean), false,
            DINode::FlagArtificial),
        Info.createExpression(),
        DILocation::get(Context, Where->getLine(), Where->getColumn(), Scope),
        tmlower::compat::before(Store));
  }

  CallInst &Call;
  Function &Caller, &Body;
  DILocation *Where;
  LLVMContext &Context;
  DenseMap<DILocalScope *, DILocalScope *> Scopes;
};
} // namespace

void tmlower::mergeBodiesForDebugger(const Blocks &Bodies, Cloner &Clones) {
  // A block comes before those inside it.
  for (Function *Plain : reverse(make_first_range(Bodies)))
    for (Function *Body : {Plain, Clones.cloneOf(*Plain)})
      for (User *Each : to_vector(Body->users()))
        if (auto *Call = dyn_cast<CallInst>(Each);
            Call && Call->getDebugLoc() && Body->getSubprogram() &&
            isDebugged(*Call->getFunction()) &&
            !hasInlinedCode(*Call->getFunction()) && !hasInlinedCode(*Body))
          Merger(*Call).run();
}
