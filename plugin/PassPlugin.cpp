// The entry point for opt's -load-pass-plugin and clang's -fpass-plugin.
#include "compat/Llvm.h"
#include "passes/LowerPass.h"

extern "C" llvm::PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "tmlower", "1",
          [](llvm::PassBuilder &Builder) {
            tmlower::registerLowering(Builder, {});
          }};
}
