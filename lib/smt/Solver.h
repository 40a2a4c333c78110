// Solves a circuit's requirements, incrementally.
#pragma once

#include "smt/Backend.h"
#include "smt/Cnf.h"

#include <atomic>
#include <mutex>

namespace tmlower::smt {

enum class Engine { Z3, CaDiCaL };

/// Thrown out of a query that was cancelled, or that the solver gave up on.
struct Interrupted {};

/// Lets one thread stop another's solver.
class Cancellation {
public:
  /// Call it again and again: a solver that is only starting may miss it.
  void cancel();
  void reset() { Cancelled = false; }
  /// Throws Interrupted if it is cancelled.
  void check() const;
  Answer run(Backend &Solver);

private:
  std::atomic<bool> Cancelled = false;
  std::mutex Guard;
  Backend *Running = nullptr;
};

class Solver {
public:
  Solver(const Circuit &C, Engine Which, Cancellation &Cancel)
      : C(C), Clauses(C), Which(Which), Cancel(Cancel) {}

  /// Whether all that the circuit has required so far can hold.
  bool solve();
  /// After a solve() that said yes.
  bool value(Lit L);
  /// The whole query, for another solver to check.
  std::string dimacs();

private:
  const Circuit &C;
  Cnf Clauses;
  Engine Which;
  Cancellation &Cancel;
  std::unique_ptr<Backend> Sat;
  std::vector<signed char> Values;
};

} // namespace tmlower::smt
