// What we need of a SAT solver. Literals are numbered as in DIMACS.
#pragma once

#include <memory>
#include <span>

namespace tmlower::smt {

enum class Answer { Satisfiable, Unsatisfiable, Interrupted };

class Backend {
public:
  virtual ~Backend() = default;
  /// Each clause ends in a zero.
  virtual void addClauses(std::span<const int> Literals) = 0;
  virtual Answer solve() = 0;
  virtual bool value(int Variable) = 0;
  /// Called from another thread, again and again until solve() returns.
  virtual void interrupt() = 0;
};

std::unique_ptr<Backend> makeZ3();
std::unique_ptr<Backend> makeCaDiCaL();

} // namespace tmlower::smt
