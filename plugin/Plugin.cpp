// The entry point for clang's -fplugin.
#include "passes/LowerPass.h"
#include "passes/Markers.h"
#include "passes/target/EmittedMapping.h"
#include "plugin/attributes/AttributeSyntax.h"
#include "plugin/attributes/Marking.h"
#include "plugin/safety/Safety.h"
#include "plugin/syntax/TokenStream.h"
#include "support/Spelling.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Frontend/MultiplexConsumer.h"
#include "clang/Lex/Preprocessor.h"

#include <dlfcn.h>

using namespace tmlower;
using namespace clang;

namespace {
/// If the pass will run, the front end's findings can wait for the pass's.
bool willRunPass(const CompilerInstance &Compiler) {
  return llvm::is_contained({frontend::EmitObj, frontend::EmitAssembly,
                             frontend::EmitBC, frontend::EmitLLVM},
                            Compiler.getFrontendOpts().ProgramAction) &&
         !Compiler.getCodeGenOpts().DisableLLVMPasses &&
         !Compiler.getDiagnostics().hasErrorOccurred();
}

class SafetyConsumer : public ASTConsumer {
public:
  SafetyConsumer(CompilerInstance &Compiler, std::shared_ptr<Reports> Found,
                 bool Infers)
      : Compiler(Compiler), Found(std::move(Found)), Infers(Infers) {}

  void HandleTranslationUnit(ASTContext &) override {
    // A header's templates are instantiated, and checked, where it is used.
    if (!Compiler.getDiagnostics().hasUncompilableErrorOccurred() &&
        (Infers || usesTransactions(Compiler.getSema())) &&
        Compiler.getFrontendOpts().ProgramAction != frontend::GeneratePCH)
      checkSafety(Compiler.getSema(), *Found, Infers,
                  Compiler.getCodeGenOpts().OptimizationLevel > 0);
    if (!willRunPass(Compiler))
      Found->flush();
  }

private:
  CompilerInstance &Compiler;
  std::shared_ptr<Reports> Found;
  bool Infers;
};

class Action : public PluginASTAction {
  ActionType getActionType() override { return AddBeforeMainAction; }

  void readOption(StringRef Text) {
    auto [Key, Value] = Text.split('=');
    if (Key == "mapping") {
      if ((MappingFile = Value).empty())
        throw InputError({"tmlower"}, "'mapping=' needs a file");
    } else if (Key == "infer") {
      if (Text != Key && Value != marker::DropsUnusedSections)
        throw InputError({"tmlower"},
                         "'infer' takes no value, or the value 'gc-sections'");
      Inference = Value;
    } else {
      throw InputError({"tmlower"},
                       unknownName("option", Key.str(), {"infer", "mapping"}));
    }
  }

  bool ParseArgs(const CompilerInstance &Compiler,
                 const std::vector<std::string> &Arguments) override {
    DiagnosticsEngine &Diagnostics = Compiler.getDiagnostics();
    auto Report = [&](DiagnosticsEngine::Level Level,
                      const std::string &Message) {
      Diagnostics.Report(Diagnostics.getCustomDiagID(Level, "%0")) << Message;
    };
    try {
      for (StringRef Each : Arguments)
        readOption(Each);
      if (MappingFile.empty())
        return true;
      Mapping Map = *mappingToEmit(
          llvm::Triple(Compiler.getTargetOpts().Triple), MappingFile);
      const Row &Subscribe = Map.row(RowId::Subscribe);
      if (llvm::none_of(Subscribe.Instructions,
                        [](auto *Each) { return Each->reads(); }))
        Report(DiagnosticsEngine::Warning,
               Subscribe.Where.str() +
                   ": row 'lock.subscribe' never reads the lock, "
                   "so hardware transactions can lose updates");
      return true;
    } catch (const InputError &Error) {
      Report(DiagnosticsEngine::Fatal, Error.Where.str() + ": " + Error.Cause);
      return false;
    }
  }

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef) override {
    Preprocessor &PP = Compiler.getPreprocessor();
    PP.setPredefines("#define __cpp_transactional_memory 201505\n" +
                     PP.getPredefines());
    auto Found = std::make_shared<Reports>(Compiler.getDiagnostics());
    CodeGenOptions &Generation = Compiler.getCodeGenOpts();
    // The pass's messages need positions, and it is too late to ask for them
    // once a block has been seen. Coverage has them anyway, and needs them
    // later.
    bool LacksPositions =
        Generation.getDebugInfo() == llvm::codegenoptions::NoDebugInfo &&
        Generation.CoverageNotesFile.empty() &&
        Generation.CoverageDataFile.empty();
    if (LacksPositions)
      Generation.setDebugInfo(llvm::codegenoptions::LocTrackingOnly);
    if (Inference)
      Generation.DefaultFunctionAttrs.push_back(marker::Infer +
                                                ("=" + *Inference));
    LoweringOptions Options{MappingFile, LacksPositions,
                            [Found](const std::vector<UnsafePath> &Paths) {
                              Found->flush();
                              for (const UnsafePath &Each : Paths)
                                Found->showFromPass(Each);
                            }};
    Generation.PassBuilderCallbacks.push_back(
        [Options](llvm::PassBuilder &Builder) {
          registerLowering(Builder, Options);
        });
    std::vector<std::unique_ptr<ASTConsumer>> Consumers;
    Consumers.push_back(
        createMarkingConsumer(Compiler, installBlockSyntax(Compiler)));
    Consumers.push_back(std::make_unique<SafetyConsumer>(
        Compiler, Found, Inference.has_value()));
    return std::make_unique<MultiplexConsumer>(std::move(Consumers));
  }

  std::string MappingFile;
  std::optional<std::string> Inference;
};
} // namespace

/// Under opt, Clang's symbols are null.
[[gnu::constructor]] static void registerWithClang() {
  if (!dlsym(RTLD_DEFAULT, "_ZN5clang19getClangFullVersionB5cxx11Ev"))
    return;
  static FrontendPluginRegistry::Add<Action> Registration(
      "tmlower", "Compile transactional blocks");
  registerAttributes();
}
