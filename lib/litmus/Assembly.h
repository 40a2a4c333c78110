// Reads the columns of an assembly test, with a dialect for each architecture.
#pragma once

#include "litmus/Cursor.h"

namespace tmlower::litmus {

struct Argument {
  enum Kind { Register, Immediate, Memory, Word };

  Kind What = Word;
  /// A memory operand is the sum of these registers and the constant.
  std::vector<int> Registers = {};
  Value Constant = 0;
  std::string Text = {};
  /// As GNU inline assembly.
  std::string Native = {};
};

class Assembler;

struct Dialect {
  const char *Name;
  Arch Target;
  /// How herd prints this lower-case register; empty if it is none.
  std::string (*RegisterName)(llvm::StringRef);
  Argument (*ParseArgument)(Assembler &, Cursor &);
  /// False if there is no such instruction.
  bool (*Translate)(Assembler &);
  /// Some mnemonics, for a misspelt one.
  const char *Examples;
};

extern const Dialect X86Dialect, X86_64Dialect, PowerDialect, ArmDialect;
size_t x86Rank(llvm::StringRef Register);

/// One instruction, and the thread that it is added to.
class Assembler {
public:
  Assembler(Test &Owner, Thread &Into, const Dialect &Syntax)
      : Owner(Owner), Into(Into), Syntax(Syntax) {}

  void addCell(Cursor In);
  void resolveLabels();

  // For the dialects.
  std::optional<Argument> acceptRegister(Cursor &In,
                                         const char *NativeModifier = "");
  static Argument immediate(Value Number, const char *NativePrefix);
  void requireCount(size_t Count) const;
  const Argument &argument(size_t Index, Argument::Kind Wanted) const;
  /// A register or an immediate.
  Operand value(size_t Index) const;
  int destination(size_t Index) const {
    return argument(Index, Argument::Register).Registers[0];
  }
  Operand addressOf(const Argument &Memory);
  Operand address(size_t Index) {
    return addressOf(argument(Index, Argument::Memory));
  }
  int scratch(const char *Name) {
    return Into.registerNamed(std::string(".") + Name);
  }
  void add(Instruction New);
  void compute(int Result, Fn Function, Operand A, Operand B) {
    add({Instruction::Compute, Result, Function, A, B});
  }
  void compare(Operand A, Operand B) {
    compute(scratch("flags"), Fn::Sub, A, B);
  }
  /// Its target is the label that is the last argument.
  void addJump(Instruction New);
  /// Takes "eq", "ne", "lt" and so on, or "" for always. False for any other.
  bool branchOnFlags(llvm::StringRef Condition);
  [[noreturn]] void fail(const std::string &Cause) const {
    Owner.Source.fail(Offset, Cause);
  }

  Test &Owner;
  Thread &Into;
  const Dialect &Syntax;
  /// In lower case. A dialect may rewrite these for the native form.
  std::string Mnemonic;
  std::vector<Argument> Arguments;
  bool Locked = false;

private:
  struct Jump {
    size_t From;
    std::string Label;
  };

  size_t Offset = 0;
  std::map<std::string, unsigned> Labels;
  std::vector<Jump> Jumps;
};

void parseAssemblyThreads(Test &Result, const Dialect &Syntax, Cursor In);

} // namespace tmlower::litmus
