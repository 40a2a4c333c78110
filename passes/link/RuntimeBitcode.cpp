#include "passes/link/RuntimeBitcode.h"

#define EMBED(Name)                                                            \
  asm(".pushsection .rodata\n.balign 8\n" #Name "_start:\n"                    \
      ".incbin \"" BITCODE_FOLDER "/" #Name ".bc\"\n" #Name                    \
      "_end:\n.popsection");                                                   \
  extern "C" [[gnu::visibility("hidden")]] const char Name##_start[],          \
      Name##_end[]

EMBED(powerpc64le);
EMBED(powerpc64);
EMBED(powerpcle);
EMBED(powerpc);

std::string_view tmlower::runtimeBitcode(bool Is64Bit, bool IsLittleEndian) {
  const std::string_view Files[2][2] = {
      {{powerpc_start, powerpc_end}, {powerpcle_start, powerpcle_end}},
      {{powerpc64_start, powerpc64_end}, {powerpc64le_start, powerpc64le_end}}};
  return Files[Is64Bit][IsLittleEndian];
}
