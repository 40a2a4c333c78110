// In an architecture that is accepted, a test can use every instruction.
#include "Fuzzer.h"
#include "arch/described/UserArchitecture.h"
#include "litmus/Test.h"

using namespace tmlower;

static std::string operandsOf(const Instruction &Own) {
  if (Own.reads() || Own.writes())
    return std::string(Own.What == Instruction::Store ? "" : "r1,") +
           (Own.writes() ? "r2," : "") + "[r3]";
  return Own.What == Instruction::Begin ? "r1" : "";
}

void tryText(const std::string &Text) {
  auto Described = parseUserArchitecture({"fuzzed.yaml", Text});
  std::string Test = Described->Name + " all\n{ 0:r3=x; }\nP0;\n";
  for (const Instruction &Each : Described->Instructions)
    Test += Each.Name + " " + operandsOf(Each) + ";\n";
  size_t Lines = 0;
  try {
    Lines = litmus::parseTest({"all.litmus", Test}, Described.get())
                .Threads.at(0)
                .Lines.size();
  } catch (const InputError &Refusal) {
    expect(false, Refusal.what());
  }
  expect(Lines == Described->Instructions.size(), "each is one instruction");
}
