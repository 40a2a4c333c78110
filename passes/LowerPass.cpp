#include "passes/LowerPass.h"

#include "passes/Markers.h"
#include "passes/Positions.h"
#include "passes/clone/Exports.h"
#include "passes/expand/Allocators.h"
#include "passes/expand/Debugging.h"
#include "passes/expand/Expand.h"
#include "passes/expand/Landings.h"
#include "passes/expand/StaticGuards.h"
#include "passes/expand/WeakPointers.h"
#include "passes/instrument/ThrownTypes.h"
#include "passes/link/Primitives.h"
#include "passes/link/Runtime.h"
#include "passes/outline/Annotations.h"
#include "passes/safety/Inference.h"
#include "passes/safety/Irrevocable.h"
#include "passes/safety/LinkChecks.h"
#include "passes/safety/SafetyProofs.h"
#include "passes/target/EmittedMapping.h"

#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/IPO/GlobalDCE.h"

using namespace tmlower;
using namespace llvm;

static bool callsIntoRuntime(const Module &M) {
  return any_of(M, [](const Function &F) {
    return F.isDeclaration() && !F.use_empty() &&
           (F.getName() == marker::Begin || F.getName() == marker::Cancel ||
            F.getName() == marker::Retry || F.getName().starts_with("_ITM_"));
  });
}

/// Passes each cancel and retry its position, for the message if plain code
/// reaches it.
static void addPositionsToRollbacks(Module &M) {
  for (const char *Name : {marker::Cancel, marker::Retry}) {
    Function *Marker = M.getFunction(Name);
    for (User *Each :
         Marker ? to_vector(Marker->users()) : SmallVector<User *>())
      if (auto *Old = dyn_cast<CallInst>(Each)) {
        SmallVector<Value *> Arguments(Old->args());
        Arguments.push_back(runtimeText(M, fileAndLine(positionOf(*Old))));
        SmallVector<Type *> Types(
            map_range(Arguments, std::mem_fn(&Value::getType)));
        IRBuilder<>(Old)
            .CreateCall(FunctionType::get(Old->getType(), Types, false), Marker,
                        Arguments)
            ->setAttributes(Old->getAttributes());
        Old->eraseFromParent();
      }
  }
}

static void reportPlainly(LLVMContext &Context, const UnsafePath &Path) {
  std::string Text = Path.Steps.back().Where.str() + ": " + Path.message();
  Context.diagnose(DiagnosticInfoInlineAsm(
      /*LocCookie=*/0, Text, Path.IsError ? DS_Error : DS_Warning));
}

namespace {
class LowerPass : public PassInfoMixin<LowerPass> {
public:
  explicit LowerPass(LoweringOptions Options) : Options(std::move(Options)) {}
  static bool isRequired() { return true; }

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &Analyses) {
    takePurePointers(M);
    std::vector<UnsafePath> Found;
    try {
      bool HasTransactions =
          takeAnnotations(M) || callsIntoRuntime(M) || infersSafety(M);
      if (HasTransactions || observesCounts(M) || hasLandings(M))
        lower(M, Analyses, HasTransactions, Found);
    } catch (const InputError &Error) {
      M.getContext().emitError(Error.Where.str() + ": " + Error.Cause);
    }
    if (Options.Report)
      Options.Report(Found);
    else
      for (const UnsafePath &Each : Found)
        reportPlainly(M.getContext(), Each);
    if (Options.StripsPositions)
      StripDebugInfo(M);
    return PreservedAnalyses::none();
  }

private:
  void lower(Module &M, ModuleAnalysisManager &Analyses, bool HasTransactions,
             std::vector<UnsafePath> &Found) const {
    Triple Target(M.getTargetTriple());
    if (!Target.isOSLinux() || Target.isArch16Bit())
      throw InputError({M.getSourceFileName()},
                       "transactions need Linux, and the target is '" +
                           Target.str() + "'");
    std::optional<Mapping> Map = mappingToEmit(Target, Options.MappingFile);
    auto &OnFunctions =
        Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
    std::optional<Blocks> Outlined = outlineBlocks(M, OnFunctions);
    if (!Outlined)
      return;
    const Blocks &Bodies = *Outlined;

    addPositionsToRollbacks(M);
    bool ForThreadSanitizer = any_of(M, [](Function &F) {
      return F.hasFnAttribute(Attribute::SanitizeThread);
    });
    // A runtime that differs from the usual one must not be merged with it.
    LinkedRuntime Runtime(M,
                          ForThreadSanitizer || !Options.MappingFile.empty());
    definePrimitives(Runtime, Map ? &*Map : nullptr, ForThreadSanitizer);

    Callees Calls(M, Bodies);
    Irrevocable Unsafe = findIrrevocable(M, Calls);
    addLinkChecks(M, Unsafe);
    Found = Unsafe.Paths;
    Cloner Clones(Runtime, Calls);
    for (Function *Body : make_first_range(Bodies))
      Clones.cloneOf(*Body);
    // In any other file the front end has not provided the bodies for these.
    if (HasTransactions)
      wantSharedDestructors(Clones);
    exportClones(Clones);
    markAllocatorsWithBlocks(M, Calls);
    for (Function *Plain : make_first_range(Clones.copies()))
      takeGuardsThroughRuntime(*Plain);
    observeCountsThroughRuntime(M);
    reportLandings(M);
    expandBlocks(Bodies, Clones,
                 {Map.has_value(), Map && Map->OnlyAtomicBlocks});
    mergeBodiesForDebugger(Bodies, Clones);
    if (infersSafety(M)) {
      letLinkerDropClones(Clones, Unsafe);
      addSafetyProofs(Runtime, Unsafe);
      // The pass may be in the pipeline twice.
      for (Function &F : M)
        F.removeFnAttr(marker::Infer);
    }
    releaseCopyFunctions(M);
    Runtime.seal();

    OnFunctions.clear();
    GlobalDCEPass().run(M, Analyses);
    if (verifyModule(M, &errs()))
      throw InputError({M.getSourceFileName()},
                       "internal error: tmlower made invalid IR");
  }

  LoweringOptions Options;
};
} // namespace

void tmlower::registerLowering(PassBuilder &Builder,
                               const LoweringOptions &Options) {
  Builder.registerPipelineStartEPCallback(
      [Options](ModulePassManager &Passes, OptimizationLevel) {
        Passes.addPass(LowerPass(Options));
      });
  Builder.registerPipelineParsingCallback(
      [](StringRef Name, ModulePassManager &Passes, auto) {
        if (!Name.consume_front("tmlower") ||
            (!Name.empty() &&
             (!Name.consume_front("<mapping=") || !Name.consume_back(">"))))
          return false;
        Passes.addPass(LowerPass({Name.str()}));
        return true;
      });
}
