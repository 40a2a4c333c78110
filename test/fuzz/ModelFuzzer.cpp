// A model that is accepted can be analysed, and can judge a test.
#include "Fuzzer.h"
#include "cat/Monotonicity.h"
#include "litmus/Enumerator.h"

using namespace tmlower;

void tryText(const std::string &Text) {
  cat::Model Model = cat::parseModel("fuzzed.cat", Text);
  cat::survivesRemoval(Model);
  cat::edgesStrengthen(Model, Base::Ctrl);
  static const litmus::Test Known =
      litmus::parseTest({"known.litmus", R"(X86 known
{ }
P0         | P1          ;
MOV [x],$1 | MOV EAX,[x] ;
exists (1:EAX=1))"});
  litmus::Test Run = Known;
  if (!Model.Languages.empty())
    Run.Language = Model.Languages[0];
  expect(enumerate(Run, Model).States.size() <= 2, "a model adds no states");
}
