// The parts of an architecture's description that deal in assembly language.
#pragma once

#include "arch/Instruction.h"
#include "support/Int.h"

#include "llvm/ADT/StringRef.h"

#include <functional>
#include <optional>
#include <vector>

namespace llvm {
class Triple;
} // namespace llvm

namespace tmlower {

namespace isa {
class Assembler;
struct Statement;
} // namespace isa

/// What a test's own names become in GNU inline assembly.
class InlineNames {
public:
  virtual ~InlineNames() = default;
  /// Such as "%w[r3]", for the modifier "w".
  virtual std::string ofRegister(llvm::StringRef Name,
                                 llvm::StringRef Modifier = "") = 0;
  /// Likewise, for a register that holds the location's address.
  virtual std::string ofLocation(llvm::StringRef Name,
                                 llvm::StringRef Modifier) = 0;
  /// The empty name is the thread's end.
  virtual std::string ofLabel(llvm::StringRef Name) = 0;
};

struct Dialect {
  /// How a final state prints this register; empty if it is none.
  std::string (*RegisterName)(llvm::StringRef);
  /// Says what the assembler's statement does. False if it is not known.
  std::function<bool(isa::Assembler &)> Translate;
  /// The statement has been translated before.
  std::string (*AsInlineAssembly)(const isa::Statement &, InlineNames &);
  /// Some mnemonics, for a misspelt one.
  std::string Examples;
  /// A word that may stand before a mnemonic.
  const char *Prefix = "";
};

/// How an execution is written as a litmus test.
struct TestSpelling {
  struct Access {
    const Instruction *Is;
    /// Registers, but for an address that NamesLocations.
    std::string Loaded, Stored, Address, Status;
    std::string FreeLabel;
  };

  /// Patterns for llvm::formatv; a ';' separates instructions.
  std::string Set, Zero, Add, SkipUnless;
  /// Empty where there are no transactions.
  std::string Begin = {}, Commit = {}, Cancel = {}, Status = {};
  /// Where a result is dropped, if it can be.
  const char *ZeroRegister = "";
  /// They are numbered from one. A wide one can hold an address.
  unsigned NumRegisters;
  std::string (*Register)(unsigned Number, bool Wide);
  std::string (*Instructions)(const Access &);
  std::string (*Fence)(const std::string &Name) = [](const std::string &Name) {
    return Name;
  };
  /// An address is "(x)" or "x(offset)", and needs no register of its own.
  bool NamesLocations = false;
  /// A swap loads into the register that it stores.
  bool SwapsInPlace = false;
};

/// How a test's threads become a C program.
struct NativeSupport {
  struct Binding {
    const char *Constraint = "r";
    /// The machine's register, where it must be a certain one.
    std::string Exactly = {};
  };

  /// Enables the instructions, and clears the flags.
  const char *Prologue;
  /// As a list in C.
  const char *Clobbers;
  /// Nothing for a register that is not an operand, such as a flag.
  std::optional<Binding> (*Bind)(llvm::StringRef Register);
  /// The headers and the body of a function that says whether there is HTM.
  const char *ProbeHeaders, *HardwareProbe;
};

/// How a compiler's output is decoded and run.
struct CompiledCode {
  /// A register that always holds the address of the next instruction.
  static constexpr char NextInstruction[] = ".next";

  bool (*IsTarget)(const llvm::Triple &);
  /// For LLVM's disassembler.
  const char *Processor = "", *Features = "";
  /// The printer counts a branch's distance from the next instruction.
  bool BranchesFromNext = false;
  /// Registers of the calling convention. The entry register, if any, holds a
  /// function's own address when it is called from outside.
  const char *Arguments[2], *Result, *StackPointer, *ThreadPointer,
      *EntryRegister = nullptr;
  /// The prefix of the library functions that choose their instructions by a
  /// flag in memory. Both choices are followed.
  const char *DispatchingHelpers = nullptr;
  /// A program's feature that asks for a memory model which is not shipped.
  const char *OtherModel = nullptr;
  /// Whether these flags promise single-copy-atomic pairs.
  bool (*HasAtomicPairs)(const std::vector<std::string> &Compiler) = nullptr;
};

} // namespace tmlower
