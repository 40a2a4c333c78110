// Refuses to load beside another release of LLVM, which would crash. The
// library is linked to be initialised first, before our LLVM is.
#include "llvm/Config/llvm-config.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <link.h>

static int refuseOtherLlvm(dl_phdr_info *Loaded, size_t, void *) {
  const char *Name = std::strrchr(Loaded->dlpi_name, '/');
  if (!Name || std::strncmp(Name, "/libLLVM", std::strlen("/libLLVM")) != 0)
    return 0;
  int Major = std::atoi(Name + std::strcspn(Name, "0123456789"));
  if (Major == 0 || Major == LLVM_VERSION_MAJOR)
    return 0;
  std::fprintf(stderr,
               "error: tmlower.so needs Clang %d, but this is Clang %d\n",
               LLVM_VERSION_MAJOR, Major);
  std::_Exit(1);
}

[[gnu::constructor(101)]] static void checkHost() {
  dl_iterate_phdr(refuseOtherLlvm, nullptr);
}
