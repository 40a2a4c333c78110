// The entry point for clang's -fplugin.
#include "passes/EmittedMapping.h"
#include "passes/LowerPass.h"
#include "plugin/Attributes.h"
#include "plugin/Safety.h"
#include "plugin/TokenStream.h"
#include "support/Spelling.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/DeclGroup.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Lex/Preprocessor.h"

#include <dlfcn.h>

using namespace tmlower;
using namespace clang;

namespace {
class Consumer : public ASTConsumer {
public:
  explicit Consumer(CompilerInstance &Compiler)
      : Compiler(Compiler), Dropped(installBlockSyntax(Compiler)) {}

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    if (usesTransactions(Compiler.getSema()))
      for (Decl *Each : Group)
        markQualifiedFunctions(*Each, Dropped);
    return true;
  }

  void HandleTranslationUnit(ASTContext &) override {
    // A header's templates are instantiated, and checked, where it is used.
    if (!Compiler.getDiagnostics().hasUncompilableErrorOccurred() &&
        usesTransactions(Compiler.getSema()) &&
        Compiler.getFrontendOpts().ProgramAction != frontend::GeneratePCH)
      checkSafety(Compiler.getSema());
  }

private:
  CompilerInstance &Compiler;
  const DroppedQualifiers &Dropped;
};

class Action : public PluginASTAction {
  ActionType getActionType() override { return AddBeforeMainAction; }

  bool ParseArgs(const CompilerInstance &Compiler,
                 const std::vector<std::string> &Arguments) override {
    DiagnosticsEngine &Diagnostics = Compiler.getDiagnostics();
    auto Report = [&](DiagnosticsEngine::Level Level,
                      const std::string &Message) {
      Diagnostics.Report(Diagnostics.getCustomDiagID(Level, "%0")) << Message;
    };
    try {
      for (StringRef Each : Arguments) {
        auto [Key, Value] = Each.split('=');
        if (Key != "mapping")
          throw InputError({"tmlower"},
                           unknownName("option", Key.str(), {"mapping"}));
        if ((MappingFile = Value).empty())
          throw InputError({"tmlower"}, "'mapping=' needs a file");
      }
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
    Compiler.getCodeGenOpts().PassBuilderCallbacks.push_back(
        [File = MappingFile](llvm::PassBuilder &Builder) {
          registerLowering(Builder, File);
        });
    return std::make_unique<Consumer>(Compiler);
  }

  std::string MappingFile;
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
