// A litmus test, in one form for all languages.
#pragma once

#include "support/Arch.h"
#include "support/SourceText.h"
#include "support/Tag.h"

#include <map>

namespace tmlower::litmus {

using Value = int64_t;

/// Addresses are far from any number that a test computes, and from each other.
constexpr Value FirstAddress = Value(1) << 48, AddressStride = Value(1) << 24;
constexpr Value addressOf(unsigned Location) {
  return FirstAddress + Location * AddressStride;
}

enum class Fn : uint8_t {
  Second,
  Add,
  Sub,
  Mul,
  And,
  AndNot,
  Or,
  Xor,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual
};
Value apply(Fn Function, Value A, Value B);

/// A register if it has one, else a constant.
struct Operand {
  int Register = -1;
  Value Constant = 0;

  static Operand of(Value Constant) { return {-1, Constant}; }
};

/// The assertions of TARO (Dalvandi and Dongol 2022). Each takes a thread
/// first.
enum class View {
  Definite,
  Possible,
  Conditional,
  AfterCommit,
  InWriteSet,
  InReadSet,
  WriteSetEmpty,
  Releasing,
  Acquiring
};

struct Instruction {
  enum Kind {
    /// Result = Function(A, B)
    Compute,
    /// Goes to Target if Function(A, B).
    Branch,
    /// These five access Address. A load with the Exclusive tag reserves it.
    Load,
    /// Stores B.
    Store,
    /// Result is zero if it stored B.
    StoreExclusive,
    /// Stores Function(old, B). Result is the old value.
    Update,
    /// Stores B if the old value is A. Result is the old value.
    CompareExchange,
    Fence,
    /// An abort sets Result to its status, and goes to Target. In C, B is the
    /// block's flags.
    Begin,
    Commit,
    /// B is its code.
    Abort,
    /// The run goes no further.
    Block,
    /// Up to Target, the code works out A, which a proof outline claims is
    /// nonzero. Running the test skips it.
    Assert,
    /// Within that code: Result is the view assertion B about the Arguments.
    Observe,
  };

  Kind What;
  int Result = -1;
  Fn Function = Fn::Second;
  Operand A = {}, B = {}, Address = {};
  /// Of its read or fence, its write, and a compare-exchange's read if it
  /// fails.
  TagSet Tags = {}, WriteTags = {}, FailTags = {};
  unsigned Target = 0;
  /// For a compare-exchange: whether it is weak, and where it says it stored.
  bool MayFail = false;
  int Success = -1;
  std::vector<Operand> Arguments = {};
  size_t Offset = 0;
};

struct Thread {
  std::vector<Instruction> Code;
  std::vector<std::string> Registers;
  std::vector<Value> Initial;
  /// The source again as GNU inline assembly, where %[rN] is register N and
  /// %[mN] location N. Empty for C.
  std::vector<std::string> Assembly;

  /// Adds it if it is new. Scratch registers have names that begin with '.'.
  int registerNamed(const std::string &Name);
};

/// A register of a thread, or a location if Thread is negative.
struct Place {
  int Thread, Index;

  bool operator==(const Place &) const = default;
};

struct Proposition {
  enum Kind { True, Equals, Not, And, Or };

  Kind What = True;
  Place Subject = {};
  Value Wanted = 0;
  std::vector<Proposition> Parts = {};
};

struct Test {
  enum Quantifier { Exists, NotExists, ForAll };

  explicit Test(SourceText Text) : Source(std::move(Text)) {}

  SourceText Source;
  std::string Name;
  Arch Language = Arch::Cpp;
  std::vector<std::string> Locations;
  std::vector<Value> Initial;
  std::vector<Thread> Threads;
  Quantifier Claim = ForAll;
  Proposition Condition, Filter;
  /// What a final state lists, in herd's order.
  std::vector<Place> Shown;

  // Past a limit, these two throw InputError at \p Offset.
  Thread &addThread(size_t Offset);
  /// Adds it if it is new.
  unsigned locationNamed(const std::string &Name, size_t Offset);
  /// Negative if it is no location's address.
  int locationAt(Value Address) const;
  bool hasTransactions() const;
  std::string nameOf(Place Where) const;
  std::string show(Value Of) const;
};

/// Throws InputError.
Test parseTest(SourceText Source);

} // namespace tmlower::litmus
