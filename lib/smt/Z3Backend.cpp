// Z3's SAT core.
#include "smt/Backend.h"

#include <cstdlib>
#include <vector>
#include <z3++.h>

using namespace tmlower::smt;

namespace {
class Z3Backend final : public Backend {
public:
  Z3Backend() {
    // We handle Ctrl-C ourselves.
    Solver.set("ctrl_c", false);
    // Our queries are small and nearly all unsatisfiable. These halve their
    // time.
    Solver.set("restart.fast", false);
    Solver.set("phase", Context.str_symbol("always_false"));
    Solver.set("gc.initial", 2000u);
    Solver.set("gc.increment", 100u);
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

  static z3::context &threadContext() {
    // Making one takes longer than most of our queries do.
    thread_local z3::context Shared;
    return Shared;
  }

  z3::context &Context = threadContext();
  z3::solver Solver{Context, "QF_FD"};
  z3::model Model{Context};
  std::vector<z3::expr> Literals;
};
} // namespace

std::unique_ptr<Backend> tmlower::smt::makeZ3() {
  return std::make_unique<Z3Backend>();
}
