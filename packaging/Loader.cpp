// The tmlower.so of an installation. It loads the plugin for whichever Clang is
// running, from its own folder, so that one flag serves them all.
#include "plugin/HostLlvm.h"

#include <cstdio>
#include <dlfcn.h>
#include <filesystem>

static void *Plugin;

[[gnu::constructor]] static void loadPlugin() {
  Dl_info Self;
  dladdr(&Plugin, &Self);
  int Clang = tmlower::loadedLlvm();
  std::filesystem::path File =
      std::filesystem::canonical(Self.dli_fname)
          .replace_filename("tmlower-" + std::to_string(Clang) + ".so");
  Plugin = dlopen(File.c_str(), RTLD_LAZY | RTLD_GLOBAL);
  if (Plugin)
    return;
  if (Clang == 0)
    std::fputs("error: tmlower needs a Clang that is linked to libLLVM\n",
               stderr);
  else
    std::fprintf(stderr, "error: tmlower is not installed for Clang %d: %s\n",
                 Clang, dlerror());
  std::_Exit(1);
}

// What opt and -fpass-plugin call returns a type that differs by release, so it
// is resolved to the plugin's own function rather than forwarded.
extern "C" {
using Entry = void();
[[gnu::used]] static Entry *findEntry() {
  return reinterpret_cast<Entry *>(dlsym(Plugin, "llvmGetPassPluginInfo"));
}
[[gnu::ifunc("findEntry")]] Entry llvmGetPassPluginInfo;
}
