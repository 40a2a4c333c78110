// A litmus test, in one form for all languages.
#pragma once

#include "arch/Architecture.h"
#include "isa/MicroOp.h"
#include "support/SourceText.h"

#include <map>
#include <optional>
#include <set>

namespace tmlower::litmus {

using isa::Fn, isa::IntType, isa::MicroOp, isa::Operand, isa::Value;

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

struct Thread : isa::Routine {
  /// A label, or else an instruction.
  struct Line {
    bool IsLabel;
    std::string Text;
  };

  /// Its assembly language. Empty for C.
  std::vector<Line> Lines;
};

struct Location {
  std::string Name;
  /// That of an element, for an array.
  IntType Type = isa::S32;
  bool HasOwnType = false, IsArray = false, IsBool = false;
  /// One for each element.
  std::vector<Value> Initial = {0};

  unsigned bytes() const { return Type.Bytes * Initial.size(); }
  /// A scalar has padding, so an access at its start may be of any size.
  bool contains(Int Offset, unsigned Bytes) const {
    return (Offset == 0 && !IsArray) ||
           (Offset >= 0 && Offset + Bytes <= bytes());
  }
};

/// A register of a thread, or an element of a location if Thread is negative.
struct Place {
  int Thread, Index;
  unsigned Element = 0;
  /// The test names its whole array.
  bool InWhole = false;

  bool operator==(const Place &) const = default;
};

struct Proposition {
  enum Kind { True, Equals, Not, And, Or };

  Kind What = True;
  Place Subject = {};
  Value Wanted = 0;
  std::vector<Proposition> Parts = {};
};

/// Where the locations lie, for machine code that may look at any bit of an
/// address. They lie low, so that an address fits in an int.
struct Layout {
  static constexpr Int First = 0x6D5A0000;
  unsigned Stride, NumLocations;

  /// An address as a number. Anything else stays as it is.
  Value concrete(Value Of) const;
  /// A number near a location as an address.
  Value symbolic(Value Of) const;
};

/// Whether its upper half is empty, or only repeats the sign.
bool fitsAnInt(Value Of);

struct Test {
  enum Quantifier { Exists, NotExists, ForAll };

  explicit Test(SourceText Text) : Source(std::move(Text)) {}

  SourceText Source;
  std::string Name;
  const Architecture *Language = sourceLanguage();
  /// Null for C.
  const Dialect *Syntax = nullptr;
  std::vector<Location> Locations;
  /// If set, all addresses in the code and in memory are numbers.
  std::optional<Layout> Placed;
  std::vector<Thread> Threads;
  Quantifier Claim = ForAll;
  Proposition Condition, Filter;
  /// What a final state lists, in herd's order.
  std::vector<Place> Shown;
  /// The places with no type that a condition compares with more than an int.
  std::set<std::string> ComparedWithMore;
  /// Where it uses memory_order_consume, which is lowered to an acquire.
  std::optional<size_t> ConsumeOffset;
  /// Where C leaves two accesses unordered, which are lowered in some order.
  std::optional<size_t> UnsequencedOffset;

  // Past a limit, these two throw InputError at \p Offset.
  Thread &addThread(size_t Offset);
  /// Adds it if it is new.
  unsigned locationNamed(std::string_view Name, size_t Offset);
  bool hasTransactions() const;

  IntType typeOf(Place Where) const;
  bool hasOwnType(Place Where) const;
  /// Of the place alone, even if it is InWhole.
  std::string nameOf(Place Where) const;
  std::string show(Value Of, IntType As) const;
};

/// Throws InputError.
Test parseTest(SourceText Source, const Architecture *Preferred = nullptr);
/// \p Preferred stands before any other user's architecture of its name.
const Architecture *languageOf(const SourceText &Source,
                               const Architecture *Preferred);

} // namespace tmlower::litmus
