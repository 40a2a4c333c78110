#include "passes/safety/Inference.h"

#include "passes/Markers.h"
#include "passes/library/Library.h"

#include "llvm/IR/Module.h"

#include <dlfcn.h>

using namespace llvm;

bool tmlower::isInferred(const Function &F) {
  return F.hasFnAttribute(marker::Infer);
}

bool tmlower::infersSafety(const Module &M) { return any_of(M, isInferred); }

bool tmlower::isOfSystemLibrary(StringRef Symbol) {
  Symbol.consume_front("\1");
  if (Symbol.consume_front("_Z")) {
    Symbol = Symbol.ltrim("NVKRO");
    return any_of(
        ArrayRef<StringRef>{"S", "9__gnu_cxx", "10__cxxabiv1", "11__gnu_debug"},
        [&](StringRef Space) { return Symbol.starts_with(Space); });
  }
  return Symbol.starts_with("__cxa_") || Symbol.starts_with("__builtin_") ||
         Symbol.starts_with("__atomic_") || Symbol.starts_with("__sync_") ||
         isOfCLibrary(Symbol);
}

bool tmlower::isOfCLibrary(StringRef Symbol) {
  // The compiler's own libraries have the same names as the target's.
  static void *const Libraries[] = {
      dlopen("libc.so.6", RTLD_LAZY | RTLD_NOLOAD),
      dlopen("libm.so.6", RTLD_LAZY | RTLD_NOLOAD)};
  SmallVector<std::string, 0> Names = usualNames(Symbol);
  Names.push_back(Symbol.str());
  for (void *Each : Libraries)
    for (const std::string &Name : Names)
      if (Each && dlsym(Each, Name.c_str()))
        return true;
  return false;
}

bool tmlower::isOfferedToOtherFiles(const Function &F) {
  return isInferred(F) && !F.isDeclaration() && !F.isDiscardableIfUnused() &&
         F.getName() != "main";
}
