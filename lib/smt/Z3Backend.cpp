// Z3's SAT core.
#include "smt/Backend.h"

#include <cstdlib>
#include <list>
#include <mutex>
#include <vector>
#include <z3++.h>

using namespace tmlower::smt;

namespace {
/// Making a context takes longer than most of our queries do, so they are kept.
class BorrowedContext {
public:
  BorrowedContext() {
    std::unique_lock Lock(Guard);
    if (!Idle.empty()) {
      Own.splice(Own.end(), Idle, Idle.begin());
      return;
    }
    Lock.unlock();
    Own.emplace_back();
  }
  ~BorrowedContext() {
    std::lock_guard Lock(Guard);
    Idle.splice(Idle.begin(), Own);
  }
  z3::context &get() { return Own.front(); }

private:
  static inline std::mutex Guard;
  /// Never destroyed: that would only delay the exit.
  static inline auto &Idle = *new std::list<z3::context>;
  std::list<z3::context> Own;
};

class Z3Backend final : public Backend {
public:
  Z3Backend() {
    z3::params Settings(Context);
    // This logic's incremental solver is the bare SAT core. QF_FD has the same
    // core behind three rewriters, which take a third of a small query's time.
    Settings.set("ignore_solver1", true);
    // We handle Ctrl-C ourselves.
    Settings.set("ctrl_c", false);
    // Our queries are small and nearly all unsatisfiable. These halve their
    // time.
    Settings.set("restart.fast", false);
    Settings.set("phase", Context.str_symbol("always_false"));
    Settings.set("gc.initial", 2000u);
    Settings.set("gc.increment", 100u);
    // Compressing a model takes as long as finding it.
    Settings.set("compact", false);
    Solver.set(Settings);
  }

  void addClauses(std::span<const int> Literals) override {
    std::vector<Z3_ast> Clause;
    for (int Each : Literals) {
      if (Each != 0) {
        Clause.push_back(literal(Each));
        continue;
      }
      Solver.add(z3::expr(
          Context, Clause.empty()
                       ? Z3_mk_false(Context)
                       : Z3_mk_or(Context, Clause.size(), Clause.data())));
      Clause.clear();
    }
  }

  Answer solve() override {
    // After one solution the next is usually near, so look for it before
    // simplifying the formula yet again.
    if (++NumQueries == 2)
      Solver.set("burst_search", 2000u);
    try {
      z3::check_result Result = Solver.check();
      if (Result == z3::unsat)
        return Answer::Unsatisfiable;
      if (Result == z3::sat) {
        Model = Solver.get_model();
        return Answer::Satisfiable;
      }
    } catch (const z3::exception &) {
      // Z3 throws when cancelled or out of memory; neither is an answer.
    }
    return Answer::Interrupted;
  }

  bool value(int Variable) override {
    Z3_func_decl Name =
        Z3_get_app_decl(Context, Z3_to_app(Context, literal(Variable)));
    Z3_ast Value = Z3_model_get_const_interp(Context, Model, Name);
    return Value && Z3_get_bool_value(Context, Value) == Z3_L_TRUE;
  }

  void interrupt() override { Z3_solver_interrupt(Context, Solver); }

private:
  Z3_ast literal(int Number) {
    size_t Index = 2 * size_t(std::abs(Number) - 1) + (Number < 0);
    while (Literals.size() <= Index) {
      z3::expr Variable = Context.constant(
          Context.int_symbol(Literals.size() / 2), Context.bool_sort());
      Literals.insert(Literals.end(), {Variable, !Variable});
    }
    return Literals[Index];
  }

  BorrowedContext Borrowed;
  z3::context &Context = Borrowed.get();
  z3::solver Solver{Context, "QF_BV"};
  z3::model Model{Context};
  std::vector<z3::expr> Literals;
  size_t NumQueries = 0;
};
} // namespace

std::unique_ptr<Backend> tmlower::smt::makeZ3() {
  return std::make_unique<Z3Backend>();
}
