// The few operations that every language's instructions are translated to.
#pragma once

#include "isa/Value.h"
#include "support/Tag.h"

#include <vector>

namespace tmlower::isa {

/// A register if it has one, else a constant.
struct Operand {
  constexpr Operand(Value Constant = 0) : Constant(Constant) {}
  constexpr Operand(Int Number) : Constant(Number) {}
  static constexpr Operand in(int Register) {
    Operand Made;
    Made.Register = Register;
    return Made;
  }
  bool isConstant() const { return Register < 0; }

  int Register = -1;
  Value Constant;
};

/// How an access stands to the one before it, if one instruction makes both.
enum class Joins : uint8_t {
  /// It comes later in program order.
  Nothing,
  Unordered,
  /// The two are one single-copy-atomic access, if that is aligned.
  Atomically
};

enum class Exchange : uint8_t {
  Strong,
  /// It may fail although the values are equal.
  Weak,
  /// A failure writes the old value back.
  AlwaysWrites,
  /// A failure may write the old value back, and a success may give the
  /// expected value as its result without waiting for the read.
  Speculative
};

struct MicroOp {
  enum Kind : uint8_t {
    /// Result = Function(A, B)
    Compute,
    /// Result = Condition ? A : B
    Select,
    /// Goes to Target if Function(A, B).
    Branch,
    /// If Function(A, B), the machine faults or the behaviour is undefined.
    Trap,
    /// These five access a Type at Address. A load with the Exclusive tag
    /// reserves it.
    Load,
    /// Stores B.
    Store,
    /// Result is zero if it stored B.
    StoreExclusive,
    /// Stores Function(old, B). Result is the old value.
    Update,
    /// Stores B if the old value is A. Result is the old value.
    CompareExchange,
    DropReservation,
    Fence,
    /// An abort sets Result to its status, and goes to Target. In C, B is the
    /// block's flags.
    Begin,
    Commit,
    /// B is its code.
    Abort,
    /// The run goes no further.
    Block,
    Call,
    /// Returns if Function(A, B).
    Return,
    /// Up to Target, the code works out A, which a proof outline claims is
    /// nonzero. Running the test skips it.
    Assert,
    /// Within that code: Result is the view assertion B about the Arguments.
    Observe,
  };

  bool accessesMemory() const {
    return What >= Load && What <= CompareExchange;
  }

  Kind What;
  int Result = -1;
  Fn Function = Fn::Second;
  IntType Type = U64;
  Operand A = {}, B = {}, Address = {}, Condition = {};
  /// Of its read or fence, its write, and a compare-exchange's read if it
  /// fails.
  TagSet Tags = {}, WriteTags = {}, FailTags = {};
  unsigned Target = 0;
  Joins Joining = Joins::Nothing;
  /// For a compare-exchange: its kind, and where it says that it stored.
  Exchange Exchanges = Exchange::Strong;
  int Success = -1;
  /// For a select: the result has a pick dependency on the condition, and no
  /// dependency on the operand that is not chosen.
  bool Picks = false;
  std::vector<Operand> Arguments = {};
  /// Where it stands in the test's text.
  size_t Offset = 0;
};

struct Register {
  /// That of a scratch register begins with '.'.
  std::string Name;
  /// How a final state shows it.
  IntType Type = S32;
  bool HasOwnType = false;
  Value Initial = 0;
};

struct Routine {
  std::vector<MicroOp> Code;
  std::vector<Register> Registers;

  /// Adds it if it is new.
  int registerNamed(std::string_view Name) {
    for (const Register &Each : Registers)
      if (Each.Name == Name)
        return &Each - Registers.data();
    return newRegister({std::string(Name)});
  }
  int newRegister(Register New) {
    Registers.push_back(std::move(New));
    return Registers.size() - 1;
  }
};

} // namespace tmlower::isa
