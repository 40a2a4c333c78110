#include "smt/Solver.h"

#include <algorithm>
#include <memory>

using namespace tmlower::smt;

void Cancellation::cancel() {
  std::lock_guard Lock(Guard);
  Cancelled = true;
  if (Running)
    Running->interrupt();
}

void Cancellation::check() const {
  if (Cancelled)
    throw Interrupted();
}

Answer Cancellation::run(Backend &Solver) {
  auto Announce = [&](Backend *Now) {
    std::lock_guard Lock(Guard);
    Running = Now;
  };
  if (Cancelled)
    return Answer::Interrupted;
  Announce(&Solver);
  auto Withdraw = [&](Backend *) { Announce(nullptr); };
  return std::unique_ptr<Backend, decltype(Withdraw)>(&Solver, Withdraw)
      ->solve();
}

bool Solver::solve() {
  if (C.isContradictory())
    return false;
  if (!Sat)
    Sat = Which == Engine::Z3 ? makeZ3() : makeCaDiCaL();
  Sat->addClauses(Clauses.update());
  Answer Result = Cancel.run(*Sat);
  if (Result == Answer::Interrupted)
    throw Interrupted();
  Values.assign(C.size(), -1);
  Values[0] = 0;
  return Result == Answer::Satisfiable;
}

bool Solver::value(Lit L) {
  uint32_t Node = L.node();
  Values.resize(C.size(), -1);
  if (Values[Node] < 0) {
    // A gate's variable only implies it one way, so work it out afresh.
    int Variable = Clauses.variable(Node);
    bool Value = C.kind(Node) == Circuit::And
                     ? std::ranges::all_of(C.operands(Node),
                                           [&](Lit In) { return value(In); })
                     : Variable != 0 && Sat->value(Variable);
    Values[Node] = Value;
  }
  return bool(Values[Node]) != L.negated();
}

std::string Solver::dimacs() {
  Cnf Whole(C);
  Whole.update();
  return Whole.dimacs();
}
