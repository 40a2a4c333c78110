// The states of TMS2-RA over a release-acquire client (Dalvandi and Dongol
// 2022).
#pragma once

#include "litmus/Test.h"

#include <set>

namespace tmlower::operational {

using litmus::Value;

/// For each client location, an index into its writes.
using ClientView = std::vector<unsigned>;

struct Tms2State {
  struct Write {
    Value Stored;
    /// What a reader gains by acquiring it; empty unless it releases.
    ClientView Releases = {};
    /// A read-modify-write has read it, so nothing may come right after it.
    bool Covered = false;
    auto operator<=>(const Write &) const = default;
  };
  struct Snapshot {
    std::vector<Value> Memory;
    ClientView Releases = {};
    auto operator<=>(const Snapshot &) const = default;
  };
  struct Transaction {
    unsigned Depth = 0;
    bool Acquires = false, Releases = false;
    std::map<int, Value> ReadSet = {}, WriteSet = {};
    std::set<unsigned> Seen = {};
    auto operator<=>(const Transaction &) const = default;
  };
  struct Thread {
    unsigned Next = 0;
    std::vector<Value> Registers;
    ClientView View;
    /// The oldest snapshot that it may still read.
    unsigned TransactionView = 0;
    Transaction Running = {};
    auto operator<=>(const Thread &) const = default;
  };

  std::vector<Thread> Threads;
  /// By location, in modification order.
  std::vector<std::vector<Write>> Writes;
  std::vector<Snapshot> Snapshots;
  auto operator<=>(const Tms2State &) const = default;

  static void join(ClientView &Into, const ClientView &Other) {
    for (size_t I = 0; I < Other.size(); ++I)
      Into[I] = std::max(Into[I], Other[I]);
  }
  /// The view that the thread would have if its transaction committed now.
  ClientView viewAfterCommit(const Thread &T) const {
    ClientView View = T.View;
    if (T.Running.Acquires)
      for (unsigned Index : T.Running.Seen)
        join(View, Snapshots[Index].Releases);
    return View;
  }
};

} // namespace tmlower::operational
