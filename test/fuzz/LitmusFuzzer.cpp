// A litmus test that is accepted can be run and reported, within its deadline.
#include "Fuzzer.h"
#include "litmus/HerdFormat.h"

using namespace tmlower;

void tryText(const std::string &Text) {
  litmus::Test Run = litmus::parseTest({"fuzzed.litmus", Text});
  static const cat::Model Model = cat::loadModel("tsc");
  auto Deadline =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(20);
  herdReport(Run, enumerate(Run, Model, {.Deadline = Deadline}));
}
