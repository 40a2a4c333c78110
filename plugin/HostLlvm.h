// Finds the releases of LLVM in this process, without calling any of them.
#pragma once

#include <cstdlib>
#include <cstring>
#include <link.h>

namespace tmlower {

/// The first release of LLVM that is loaded, other than \p Ignored, or 0 if
/// there is none.
static inline int loadedLlvm(int Ignored = 0) {
  return dl_iterate_phdr(
      [](dl_phdr_info *Loaded, size_t, void *Ignored) {
        const char *Name = std::strrchr(Loaded->dlpi_name, '/');
        if (!Name ||
            std::strncmp(Name, "/libLLVM", std::strlen("/libLLVM")) != 0)
          return 0;
        int Major = std::atoi(Name + std::strcspn(Name, "0123456789"));
        return Major == *static_cast<int *>(Ignored) ? 0 : Major;
      },
      &Ignored);
}

} // namespace tmlower
