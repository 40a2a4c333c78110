// Runs one thread down every path, with the values that it reads left open.
#pragma once

#include "execution/Execution.h"
#include "litmus/Test.h"

#include "llvm/ADT/SmallBitVector.h"

namespace tmlower::litmus {

/// A value, as a formula over what the path reads.
struct Term {
  enum Kind : uint8_t {
    /// A is its place among the constants.
    Constant,
    /// A is the effect.
    Read,
    /// Function(A, B)
    Computed,
    /// C ? A : B
    Selected
  };

  Kind What;
  Fn Function = Fn::Second;
  IntType Type = isa::S128;
  unsigned A = 0, B = 0, C = 0;

  /// A type that has all its values.
  IntType range() const { return isa::compares(Function) ? isa::U8 : Type; }
  bool operator==(const Term &) const = default;
};

/// Earlier effects of the same path.
using EffectSet = llvm::SmallBitVector;

struct Dependencies {
  EffectSet Plain;
  /// Those reads that only choose between values.
  EffectSet Picked;

  void operator|=(const Dependencies &Other) {
    Plain |= Other.Plain;
    Picked |= Other.Picked;
  }
};

/// An access or a fence. With no tags, it has been undone.
struct Effect {
  /// Its location is one of the test's.
  Event Happens;
  unsigned Start = 0, Bytes = 0;
  isa::Joins Joining = isa::Joins::Nothing;
  /// The term that it reads or writes.
  unsigned Carries = 0;
  EffectSet PairedWith = {};
  Dependencies Addr = {}, Data = {}, Ctrl = {};
  /// Where its instruction stands in the test's text.
  size_t Offset = 0;
};

struct Path {
  enum Ending { Finished, LoopCut, Blocked, BadAddress, Traps };
  struct Condition {
    unsigned Term;
    bool IsNonzero;
    size_t Offset;
  };

  std::vector<Term> Terms;
  std::vector<Value> Constants;
  std::vector<Effect> Effects;
  /// The path is taken only if all of these are met.
  std::vector<Condition> Conditions;
  /// The term of each, but for scratch registers.
  std::vector<unsigned> Registers;
  Ending End = Finished;
  /// Where it ended, if it did not finish.
  size_t Offset = 0;
};

struct PathOptions {
  /// How often the backward branch of a loop that might not end may be taken.
  unsigned Unroll;
  /// Otherwise a cancelled transaction leaves only its reads of other writes.
  bool KeepFailedTransactions;
  /// Otherwise a speculative compare-exchange is a strong one, as it was in the
  /// models from before pick dependencies.
  bool Speculate;
};

struct Paths {
  std::vector<std::vector<Path>> OfThread;
  /// The most turns with a choice in them that one path took, in all the loops
  /// that ran to their ends.
  unsigned MostTurns = 0;
};

/// Throws InputError past the limits on their size.
Paths pathsOf(const Test &Owner, const PathOptions &Options);

} // namespace tmlower::litmus
