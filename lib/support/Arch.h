// The languages that a program, mapping or model can be about.
#pragma once

namespace tmlower {

enum class Arch { Cpp, X86, Power, ARMv8 };

constexpr Arch AllArchs[] = {Arch::Cpp, Arch::X86, Arch::Power, Arch::ARMv8};

constexpr const char *archName(Arch Which) {
  constexpr const char *Names[] = {"C++", "x86", "Power", "ARMv8"};
  return Names[int(Which)];
}

} // namespace tmlower
