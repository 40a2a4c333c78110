// A concrete candidate execution: events, and the relations among them.
#pragma once

#include "arch/Architecture.h"
#include "execution/Relation.h"
#include "support/Tag.h"

#include <string>

namespace tmlower {

/// The relations that a model is given; it derives all others.
enum class Base : uint8_t {
  Po,
  Loc,
  /// Same thread. An initial write is internal to itself alone.
  Int,
  Rf,
  Co,
  Fr,
  Rmw,
  Addr,
  Data,
  Ctrl,
  Stxn,
  Ftxn,
  /// Same critical section.
  Scr,
  /// Same single-copy-atomic access.
  Si,
  /// Dependencies that pass through a choice between values.
  PickAddr,
  PickData,
  PickCtrl,
  Count
};
constexpr unsigned NumBases = unsigned(Base::Count);

/// No generated program stores this.
constexpr int64_t NeverStored = -1;

struct Event {
  static constexpr int None = -1;

  TagSet Tags;
  /// None for an initial write.
  int Thread = None;
  /// None for a fence.
  int Location = None;
  /// What it reads or writes.
  int64_t Value = 0;
  /// Events share a number if they are in one transaction.
  int Transaction = None;
  bool TransactionFails = false;
  /// Likewise for a critical section.
  int Section = None;
  /// For a read: the rest of its thread runs only if it sees Value. It then
  /// has a ctrl edge to all of that.
  bool Guards = false;
  /// Where sizes are mixed, the parts of one access share a number.
  int Access = None;
  /// So do the events of one instruction that have no program order.
  int Unordered = None;
  /// For the read of a source program's compare-exchange. If it succeeds, it
  /// expects Value. If it fails, it expects what nothing stores.
  std::optional<CasOrders> Compares = {};

  bool is(Tag T) const {
    if (T == Tag::Committed || T == Tag::Failed)
      return Transaction != None && TransactionFails == (T == Tag::Failed);
    return Tags.has(T);
  }
};

/// The events of a thread are in program order. As in herd, fences are events,
/// and so is one initial write for each location, first in co.
struct Execution {
  const Architecture *Language = sourceLanguage();
  std::vector<Event> Events;
  std::vector<std::string> LocationNames;
  /// By event, where a number would not say what its value is.
  std::vector<std::string> ValueNames;
  /// Co is transitive, and Ctrl reaches every later event, fences included.
  Relation Rf, Co, Rmw, Addr, Data, Ctrl;
  /// Only a litmus test has these.
  Relation PickAddr, PickData, PickCtrl;

  unsigned size() const { return Events.size(); }
  /// Empties the relations and fits them to Events.
  void resetRelations();
  void computeBase(Base Which, Relation &Result) const;
  /// Only the events at these indices, in the order given.
  Execution restrictedTo(const std::vector<unsigned> &Kept) const;
  /// The value of the co-last write that was not rolled back.
  int64_t finalValue(int Location) const;
  std::string valueName(unsigned Index) const;
  unsigned numThreads() const;
  /// The write that \p Read reads from.
  unsigned sourceOf(unsigned Read) const;
};

/// Those that a search chooses, and a checkpoint stores.
constexpr Relation Execution::*StoredRelations[] = {
    &Execution::Rf,   &Execution::Co,   &Execution::Rmw,
    &Execution::Addr, &Execution::Data, &Execution::Ctrl};

/// The name of the Nth location of a generated program: x, y, z, w, ...
std::string generatedLocationName(unsigned Index);

} // namespace tmlower
