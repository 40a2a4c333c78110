// Giving up a choice of rf and co early changes no outcome and no count.
#include "litmus/Enumerator.h"

#include <gtest/gtest.h>
#include <random>

using namespace tmlower;

TEST(Pruning, ChangesNoOutcome) {
  const std::vector<std::string> Steps = {
      "LDR W0,[X1]",    "LDAR W5,[X2]",      "STR W3,[X1]",
      "STLR W0,[X2]",   "STRH W3,[X1,#2]",   "SWPA W3,W5,[X1]",
      "CAS W0,W3,[X2]", "LDADDL W3,W0,[X2]", "DMB ISH",
      "LDXR W5,[X1]",   "STXR W6,W3,[X1]"};
  // More communication can mend the second axiom, so it must not prune.
  const cat::Model Models[] = {
      cat::loadModel("aarch64"),
      cat::parseModel(
          "unusual.cat",
          "acyclic po-loc | com; si\n"
          "empty [W \\ IW] \\ [domain(rf) | domain(co)] \\ [range(po)]\n")};
  std::mt19937 Random(14);
  for (unsigned Round = 0; Round < 100; ++Round) {
    std::string Text = "AArch64 random\n{ 0:X1=x; 0:X2=y; 0:X3=1; 1:X1=x; "
                       "1:X2=y; 1:X3=2; }\nP0 | P1;\n";
    for (unsigned Cell = 0; Cell < 5; ++Cell)
      Text += Steps[Random() % Steps.size()] + (Cell % 2 ? ";\n" : " | ");
    litmus::Test Run = litmus::parseTest(
        {"random.litmus",
         Text + ";\nlocations [x; y; 0:X0; 0:X5; 1:X0; 1:X5]\n"});
    for (const cat::Model &M : Models) {
      litmus::Outcomes Pruned = enumerate(Run, M),
                       Whole = enumerate(Run, M, {.Prune = false});
      ASSERT_EQ(Pruned.States, Whole.States) << Text;
      ASSERT_EQ(Pruned.Satisfying, Whole.Satisfying) << Text;
    }
  }
}
