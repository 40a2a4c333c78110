// Gives each instruction of a compiled program as micro-operations.
#pragma once

#include "isa/Assembler.h"
#include "lift/MachineCode.h"

#include <map>

namespace tmlower::lift {

/// The Target of a jump in it is an address in the program.
struct Translated {
  std::vector<isa::MicroOp> Code;
  uint64_t Next;
  std::string Mnemonic;
};

class Translator : isa::Assembler {
public:
  /// The registers are added to \p Names, whose code stays empty.
  Translator(const MachineCode &Program, isa::Routine &Names)
      : Assembler(Names, {true, Program.hasAtomicPairs()}), Program(Program) {}

  /// Throws InputError for what it does not know.
  const Translated &at(uint64_t Address);
  /// Blames the instruction last asked for.
  [[noreturn]] void fail(const std::string &Cause) const override;

private:
  isa::Value addressOf(llvm::StringRef Location) override {
    expected("an address", Location);
  }

  const MachineCode &Program;
  std::map<uint64_t, Translated> Known;
  uint64_t Current = 0;
};

} // namespace tmlower::lift
