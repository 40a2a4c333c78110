#include "passes/LowerPass.h"

#include "passes/EmittedMapping.h"
#include "passes/Expand.h"
#include "passes/Markers.h"
#include "passes/Primitives.h"
#include "passes/Runtime.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/IPO/GlobalDCE.h"

using namespace tmlower;
using namespace llvm;

/// Turns our annotations into attributes, and says whether there were any.
static bool takeAnnotations(Module &M) {
  GlobalVariable *Old = M.getGlobalVariable("llvm.global.annotations");
  if (!Old)
    return false;
  SmallVector<Constant *> Others;
  for (Value *Entry : Old->getInitializer()->operands()) {
    auto *Fields = cast<Constant>(Entry);
    auto *F = dyn_cast<Function>(
        Fields->getOperand(0)->stripPointerCastsAndAliases());
    StringRef Text;
    if (F && getConstantStringInfo(Fields->getOperand(1), Text) &&
        Text.starts_with(marker::Prefix))
      F->addFnAttr(Text.split('=').first, Text.split('=').second);
    else
      Others.push_back(Fields);
  }
  if (Others.size() == Old->getInitializer()->getNumOperands())
    return false;
  if (!Others.empty()) {
    Constant *Kept = ConstantArray::get(
        ArrayType::get(Others[0]->getType(), Others.size()), Others);
    auto *New =
        new GlobalVariable(M, Kept->getType(), false, Old->getLinkage(), Kept);
    New->setSection(Old->getSection());
    New->takeName(Old);
  }
  Old->eraseFromParent();
  for (Function &F : M) {
    F.removeDeadConstantUsers();
    if (F.hasFnAttribute(marker::Wraps))
      if (Function *Wrapped =
              M.getFunction(F.getFnAttribute(marker::Wraps).getValueAsString()))
        Wrapped->addFnAttr(marker::WrappedBy, F.getName());
  }
  return true;
}

static bool callsIntoRuntime(const Module &M) {
  return any_of(M, [](const Function &F) {
    return F.isDeclaration() && !F.use_empty() &&
           (F.getName() == marker::Begin || F.getName() == marker::Cancel ||
            F.getName() == marker::Retry || F.getName().starts_with("_ITM_"));
  });
}

namespace {
class LowerPass : public PassInfoMixin<LowerPass> {
public:
  explicit LowerPass(std::string MappingFile)
      : MappingFile(std::move(MappingFile)) {}
  static bool isRequired() { return true; }

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &Analyses) {
    if (!takeAnnotations(M) && !callsIntoRuntime(M))
      return PreservedAnalyses::all();
    try {
      lower(M, Analyses);
    } catch (const InputError &Error) {
      M.getContext().emitError(Error.Where.str() + ": " + Error.Cause);
    }
    return PreservedAnalyses::none();
  }

private:
  void lower(Module &M, ModuleAnalysisManager &Analyses) const {
    Triple Target(M.getTargetTriple());
    if (!Target.isOSLinux() || Target.isArch16Bit())
      throw InputError({M.getSourceFileName()},
                       "transactions need Linux, and the target is '" +
                           Target.str() + "'");
    std::optional<Mapping> Map = mappingToEmit(Target, MappingFile);
    auto &OnFunctions =
        Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
    Blocks Bodies = outlineBlocks(M, OnFunctions);

    bool ForThreadSanitizer = any_of(M, [](Function &F) {
      return F.hasFnAttribute(Attribute::SanitizeThread);
    });
    // A runtime that differs from the usual one must not be merged with it.
    bool KeepPrivate = ForThreadSanitizer || !MappingFile.empty();
    linkRuntime(M, KeepPrivate);
    definePrimitives(M, Map ? &*Map : nullptr, ForThreadSanitizer, KeepPrivate);

    Cloner Clones(M, Bodies, OnFunctions);
    Clones.finish();
    expandBlocks(Bodies, Clones,
                 {Map.has_value(), Map && Map->OnlyAtomicBlocks});
    registerModule(M, Clones.table(), Clones.anyRollsBack());

    OnFunctions.clear();
    GlobalDCEPass().run(M, Analyses);
    if (verifyModule(M, &errs()))
      throw InputError({M.getSourceFileName()},
                       "internal error: tmlower made invalid IR");
  }

  std::string MappingFile;
};
} // namespace

void tmlower::registerLowering(PassBuilder &Builder,
                               const std::string &MappingFile) {
  Builder.registerPipelineStartEPCallback(
      [MappingFile](ModulePassManager &Passes, OptimizationLevel) {
        Passes.addPass(LowerPass(MappingFile));
      });
  Builder.registerPipelineParsingCallback(
      [](StringRef Name, ModulePassManager &Passes, auto) {
        if (!Name.consume_front("tmlower") ||
            (!Name.empty() &&
             (!Name.consume_front("<mapping=") || !Name.consume_back(">"))))
          return false;
        Passes.addPass(LowerPass(Name.str()));
        return true;
      });
}
