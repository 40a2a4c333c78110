// Runs a compiled function on symbolic values. What is private to it, such as
// its stack, is worked out here; what it shares becomes litmus code.
#pragma once

#include "lift/MachineCode.h"
#include "litmus/Test.h"
#include "mapping/Instruction.h"

#include "llvm/ADT/StringRef.h"

namespace tmlower::lift {

using litmus::Fn;
using litmus::Value;

/// With neither part it is junk, and to rely on it is an error.
struct Datum {
  std::optional<Value> Known;
  /// The litmus register that has it, if it depends on a shared access.
  int Register = -1;
  /// Counts the shared accesses up to the last that it depends on.
  unsigned LastAccess = 0;

  static Datum of(Value Constant) { return {Constant}; }
};

struct LiftOptions {
  /// What a store to a location writes.
  unsigned Bits = 64;
  /// Which way outline atomics go.
  bool HasLse = false;
  unsigned Unroll = 2;
  /// The litmus register of each word that the second argument points to.
  std::vector<int> Results = {};
};

/// The values of LiftOptions::HasLse that can make a difference.
inline std::vector<bool> lseChoices(Arch Target) {
  return Target == Arch::ARMv8 ? std::vector{true, false} : std::vector{false};
}

using Pass = std::vector<const Instruction *>;

/// The function's first argument points to the locations, a cell apart.
class Machine {
public:
  static constexpr Value CellBytes = 128, ThreadLocal = Value(1) << 42;

  Machine(const MachineCode &Code, const LiftOptions &Options,
          litmus::Thread &Into);
  /// Replaces the thread's code. Throws InputError for what it does not know.
  void run(const std::string &Function);

  /// What each way to the function's end executes, in a mapping's terms.
  std::vector<Pass> Passes;
  bool CutALoop = false;

  // For the dialects.
  [[noreturn]] void refuse(const std::string &Cause = "it is not known") const;
  Datum number(llvm::StringRef Text) const;
  Datum &operator[](const std::string &Register) {
    return Now.Registers[Register];
  }
  Datum compute(Fn Function, const Datum &A, const Datum &B);
  Datum negate(const Datum &Truth) {
    return compute(Fn::Equal, Truth, Datum::of(0));
  }
  Datum zeroExtend(const Datum &Of, unsigned Bits);
  Datum signExtend(const Datum &Of, unsigned Bits);
  Datum select(const Datum &Truth, const Datum &Then, const Datum &Else);
  /// Sets the registers "equal", "less" and "below".
  void compare(const Datum &A, const Datum &B, unsigned Bits);

  /// \p Name is a mapping's instruction. Gives what it read, or its status.
  Datum access(llvm::StringRef Name, const Datum &Address, unsigned Bits,
               const Datum &Stored = {}, Fn Update = Fn::Second,
               const Datum *Expected = nullptr);
  /// A fence, or a transaction's begin or commit.
  void perform(llvm::StringRef Name);
  void jump(const Datum &To) { Now.Next = *To.Known; }
  /// With no target, it returns.
  void branch(const Datum &Truth, std::optional<Datum> To);
  void call(const Datum &To);
  void returnToCaller() { returnFrom(Now); }
  /// This way leads to no result.
  void stop() { Now.Stopped = true; }

private:
  struct Call {
    uint64_t Back;
    std::optional<Value> Result;
  };
  struct State {
    std::map<std::string, Datum> Registers;
    std::map<Value, std::pair<Datum, unsigned>> Stack;
    std::vector<Call> Calls;
    /// How often each branch forked, by its address and its caller's.
    std::map<std::pair<uint64_t, uint64_t>, unsigned> Forks;
    Pass Executed;
    Datum Reserved;
    /// Zero once the function has returned.
    uint64_t Next = 0;
    unsigned Accesses = 0, LastTested = 0;
    bool Stopped = false;
  };

  litmus::Operand operand(const Datum &Of) const;
  Datum newRegister();
  Datum accessPrivate(const Instruction &What, Value Address, unsigned Bits,
                      const Datum &Stored);
  void returnFrom(State &Path) const;

  const MachineCode &Code;
  const LiftOptions &Options;
  litmus::Thread &Into;
  const struct Dialect &Spoken;
  State Now;
  uint64_t Address = 0;
  /// Each with the branch that leads to it.
  std::vector<std::pair<State, size_t>> Waiting;
};

struct Dialect {
  void (*Execute)(Machine &, const Decoded &);
  const char *Arguments[2], *Result, *StackPointer;
};
extern const Dialect X86Dialect, PowerDialect, ArmDialect;

} // namespace tmlower::lift
