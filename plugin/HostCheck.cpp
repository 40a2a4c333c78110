// Refuses to load beside another release of LLVM, which would crash. The
// library is linked to be initialised first, before our LLVM is.
#include "plugin/HostLlvm.h"

#include "llvm/Config/llvm-config.h"

#include <cstdio>

[[gnu::constructor(101)]] static void checkHost() {
  if (int Other = tmlower::loadedLlvm(/*Ignored=*/LLVM_VERSION_MAJOR)) {
    std::fprintf(stderr,
                 "error: tmlower.so needs Clang %d, but this is Clang %d\n",
                 LLVM_VERSION_MAJOR, Other);
    std::_Exit(1);
  }
}
