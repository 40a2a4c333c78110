// The CaDiCaL SAT solver.
#include "smt/Backend.h"

#include <atomic>
#include <cadical.hpp>

using namespace tmlower::smt;

namespace {
class CaDiCaLBackend final : public Backend, CaDiCaL::Terminator {
public:
  CaDiCaLBackend() {
    Solver.set("quiet", 1);
    Solver.connect_terminator(this);
  }

  void addClauses(std::span<const int> Literals) override {
    for (int Each : Literals)
      Solver.add(Each);
  }

  Answer solve() override {
    constexpr int Sat = 10, Unsat = 20;
    int Status = Solver.solve();
    return Status == Sat     ? Answer::Satisfiable
           : Status == Unsat ? Answer::Unsatisfiable
                             : Answer::Interrupted;
  }

  bool value(int Variable) override {
    return Variable <= Solver.vars() && Solver.val(Variable) > 0;
  }
  void interrupt() override { Stop = true; }

private:
  bool terminate() override { return Stop; }

  std::atomic<bool> Stop = false;
  CaDiCaL::Solver Solver;
};
} // namespace

std::unique_ptr<Backend> tmlower::smt::makeCaDiCaL() {
  return std::make_unique<CaDiCaLBackend>();
}
