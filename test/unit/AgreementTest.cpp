// The solver and the evaluator agree on random executions and cat expressions.
#include "cat/Evaluator.h"
#include "encoding/Decode.h"
#include "encoding/ExecutionSpace.h"
#include "encoding/ModelEncoder.h"
#include "search/Problem.h"

#include <gtest/gtest.h>
#include <random>

using namespace tmlower;

namespace {
class RandomModels {
public:
  std::string model() {
    std::string Text;
    if (pick(5) == 0) {
      Text = "with order from linearisations(W \\ IW, " +
             any({"po", "co", "0"}) + ")\n";
      Names.emplace_back("order");
    }
    Text +=
        "let rec a = " + relation(1) + " | " +
        any({"a; b", "(a; a) \\ id", "b^-1", "~(~a \\ rf)"}) +
        "\nand b = " + relation(1) + " | " +
        any({"a & po", "(b | a)+", "diamond(a, loc, b)", "[domain(a)]; po"}) +
        "\n";
    Names.insert(Names.end(), {"a", "b"});
    Text += any({"", "", "~"}) + any({"acyclic ", "irreflexive ", "empty "}) +
            relation(3);
    Names.resize(NumBuiltIn);
    return Text;
  }
  unsigned pick(unsigned Count) { return Random() % Count; }

private:
  std::string any(const std::vector<std::string> &Choices) {
    return Choices[pick(Choices.size())];
  }
  std::string set() {
    return any({"R", "W", "IW", "F", "A", "L", "STXN", "FTXN", "~M",
                "range(rf)", "domain(co)"});
  }
  std::string relation(unsigned Depth) {
    if (Depth == 0)
      return pick(6)   ? any(Names)
             : pick(2) ? "[" + set() + "]"
                       : "(" + set() + " * " + set() + ")";
    std::string First = relation(Depth - 1);
    if (pick(3) == 0)
      return pick(5) ? "(" + First + any({"+", "*", "?", "^-1"}) + ")"
                     : "(~" + First + ")";
    return "(" + First + any({" | ", " & ", " \\ ", "; "}) +
           relation(Depth - 1) + ")";
  }

  std::mt19937 Random{2018};
  std::vector<std::string> Names{"po",  "loc",  "int",  "rf",   "co",  "fr",
                                 "rmw", "addr", "ctrl", "stxn", "ftxn"};
  const size_t NumBuiltIn = Names.size();
};
} // namespace

TEST(Agreement, SolverAndEvaluator) {
  RandomModels Random;
  cat::Model Everything = cat::loadModel("armv8-tm-2017");
  const cat::Model *Seen[] = {&Everything};
  ExecutionFeatures Features(architectureTitled("AArch64"), Seen);
  Features.Fences.resize(1);
  unsigned Verdicts[2] = {};
  for (unsigned Round = 0; Round < 300; ++Round) {
    std::string Text = Random.model();
    cat::Model M = cat::parseModel("random.cat", Text);
    std::vector<Shape> Shapes = allShapes(3, openPattern);
    Shape Fixed = Shapes[Random.pick(Shapes.size())];
    bool UsePolarity = Random.pick(4) != 0;
    for (bool WantConsistent : {false, true}) {
      // Pins a random execution: the formula must hold just if the evaluator
      // agrees.
      smt::Cancellation Never;
      Query Q(Round % 2 ? smt::Engine::Z3 : smt::Engine::CaDiCaL, Never);
      ExecutionSpace Space(Q.C, Fixed, Features);
      std::vector<Lit> Decisions = Space.decisions();
      std::erase_if(Decisions, [](Lit Each) { return Each.node() == 0; });
      for (unsigned I = 0; I < 4; ++I)
        Q.C.require(Lit{Decisions[Random.pick(Decisions.size())].Code ^
                        Random.pick(2)});
      if (!Q.Solver.solve())
        continue;
      bool Consistent =
          cat::Evaluator(M)
              .judge(decode(Space.execution(), architectureTitled("AArch64"),
                            Q.Solver))
              .Consistent;
      for (Lit &Each : Decisions)
        Each = Q.Solver.value(Each) ? Each : !Each;
      Q.C.require(Q.C.all(Decisions));
      ModelEncoder Encoder(Q.C, M, Space.execution(), UsePolarity);
      Q.C.require(WantConsistent ? Encoder.consistent()
                                 : Encoder.inconsistent());
      ASSERT_EQ(Q.Solver.solve(), Consistent == WantConsistent) << Text;
      ++Verdicts[Consistent];
    }
  }
  EXPECT_GT(Verdicts[false], 60u);
  EXPECT_GT(Verdicts[true], 60u);
}
