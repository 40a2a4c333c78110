// Runs a compiled function on symbolic values. What is private to it, such as
// its stack, is worked out here; what it shares becomes litmus code.
#pragma once

#include "lift/Translator.h"
#include "litmus/Test.h"

namespace tmlower::lift {

using isa::Fn, isa::IntType, isa::MicroOp, isa::Value;

/// One run of a probe on one location.
struct Scenario {
  /// The 16 bytes there, and the function's second argument.
  Int Memory, Argument;
  bool FirstStoreExclusiveFails = false;
  /// Another thread stores Rival there after this many accesses, if not zero.
  unsigned RivalAfter = 0;
  Int Rival = 0;
};

struct LiftOptions {
  /// Every shared access must be an instruction of a mapping.
  bool ListsInstructions = false;
  /// Otherwise every way through the function is followed.
  std::optional<Scenario> Concrete = {};
  /// What the target's dispatching helpers find in their flag.
  bool HelperFlag = false;
  unsigned Unroll = 2;
  /// The function's first argument points to the locations.
  litmus::Layout Locations = {128, 1};
  /// The litmus register of each two words that the second argument points to.
  std::vector<int> Results = {};
};

/// The values of LiftOptions::HelperFlag that can make a difference.
inline std::vector<bool> helperChoices(const Architecture &Target) {
  return Target.Compiled.DispatchingHelpers ? std::vector{true, false}
                                            : std::vector{false};
}

using Pass = std::vector<const Instruction *>;

/// The bytes that one instruction accessed.
struct Footprint {
  const Instruction *Is;
  unsigned Start, End;
  bool IsAtomic = true;
};

class Machine {
public:
  Machine(const MachineCode &Code, const LiftOptions &Options,
          litmus::Thread &Into)
      : Code(Code), Target(*Code.target()), Options(Options), Into(Into),
        Instructions(Code, Names) {}
  /// Replaces the thread's code. Throws InputError for what it does not know.
  void run(const std::string &Function);

  /// What it returned, if that is known.
  std::optional<Value> result() {
    return named(Now, Target.Compiled.Result).Known;
  }

  /// With ListsInstructions: what each way to the function's end executes.
  std::vector<Pass> Passes;
  /// After a Scenario.
  std::vector<Footprint> Footprints;
  Int Memory = 0;
  bool CutALoop = false;

private:
  /// It has one part at least.
  struct Datum {
    std::optional<Value> Known;
    /// The litmus register that has it, if it depends on a shared access.
    int Register = -1;
    /// Counts the shared accesses up to the last that it depends on.
    unsigned LastAccess = 0;

    static Datum of(Int Number) { return {Number}; }
  };
  struct Call {
    uint64_t Back;
    std::optional<Int> Result;
  };
  struct Slot {
    Datum Held;
    unsigned Bytes;
  };
  struct State {
    std::vector<Datum> Registers;
    std::map<Int, Slot> Stack;
    std::vector<Call> Calls;
    /// How often each branch forked, by its address and its caller's.
    std::map<std::pair<uint64_t, uint64_t>, unsigned> Forks;
    Pass Executed;
    Datum Reserved;
    /// Zero once the function has returned.
    uint64_t Next = 0;
    unsigned Accesses = 0, LastTested = 0, NumResults = 0;
    bool Stopped = false;
  };

  static constexpr Int Results = Int(1) << 43, ThreadLocal = Int(1) << 42,
                       StackTop = Int(1) << 41, FreeLock = StackTop + 4096;
  /// What a register or the stack holds before it is written.
  static constexpr uint64_t Garbage = 0xA5A5'A5A5'A5A5'A5A5;
  /// Where in every lifted thread the ways that lead to no result go.
  static constexpr unsigned DeadEnd = 1;

  // Machine.cpp
  Datum &at(State &In, int Register);
  Datum &named(State &In, const char *Name) {
    return at(In, Names.registerNamed(Name));
  }
  Datum get(const isa::Operand &Of) {
    return Of.isConstant() ? Datum{Of.Constant} : at(Now, Of.Register);
  }
  static isa::Operand operand(const Datum &Of) {
    return Of.Register >= 0 ? isa::Operand::in(Of.Register) : *Of.Known;
  }
  Datum emit(MicroOp New);
  Datum compute(Fn Function, IntType Type, const Datum &A, const Datum &B);
  Datum select(const MicroOp &Op);
  void execute(const MicroOp &Op);
  void record(Instruction::Kind What, const MicroOp &Op);
  /// With no target, it returns.
  void branch(const Datum &Truth, std::optional<uint64_t> To);
  void call(uint64_t To);
  void returnFrom(State &Path);

  // MachineMemory.cpp
  Datum access(const MicroOp &Op);
  Datum accessShared(const MicroOp &Op, const Datum &At);
  /// Gives what it read, or nonzero if it is a store-exclusive that fails.
  Int perform(const MicroOp &Op, Int At);
  void disturb(const MicroOp &Next);
  void noteAccess(const MicroOp &Op, unsigned Start, bool Fails);
  Datum loadPrivate(Int At, IntType Type);
  void storePrivate(Int At, unsigned Bytes, const Datum &Stored);
  Datum stackByte(Int At);

  const MachineCode &Code;
  const Architecture &Target;
  const LiftOptions &Options;
  litmus::Thread &Into;
  isa::Routine Names;
  Translator Instructions;
  /// The litmus registers for results.
  std::vector<int> Scratch;
  State Now;
  uint64_t Address = 0;
  bool RivalHasStored = false, LostReservation = false, HasFailedOnce = false;
  /// The place in Executed of a compare-and-swap that has just failed.
  std::optional<size_t> FailedExchange;
  /// Each with the branch that leads to it.
  std::vector<std::pair<State, size_t>> Waiting;
};

} // namespace tmlower::lift
