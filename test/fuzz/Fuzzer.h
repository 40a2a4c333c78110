// What the fuzzers share: any text may be refused, but only by InputError.
#pragma once

#include "support/Error.h"

#include "llvm/Support/ErrorHandling.h"

#include <cstdint>

/// Each fuzzer defines it.
void tryText(const std::string &Text);

inline void expect(bool Holds, const char *Property) {
  if (!Holds)
    llvm::report_fatal_error(Property);
}

// NOLINTNEXTLINE(misc-definitions-in-headers): one file of a program has it.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  try {
    tryText({Data, Data + Size});
  } catch (const tmlower::InputError &Refusal) {
    expect(Refusal.Where.Line > 0, "an error names its line");
  }
  return 0;
}
