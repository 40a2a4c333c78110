// A mapping that is accepted can be tried under a model, and written again.
#include "Fuzzer.h"
#include "confirm/Vacuity.h"

using namespace tmlower;

void tryText(const std::string &Text) {
  Mapping Map = parseMapping({"fuzzed.yaml", Text});
  if (Map.Target->File)
    return;
  std::string Rows = Map.rowsText();
  expect(parseMapping({"again.yaml", "source: a\ntarget: b\n" + Rows})
                 .rowsText() == Rows,
         "the rows read back as written");
  static const cat::Model Model = cat::loadModel("tsc");
  refuseVacuous(Map, {&Model, Model, Map.hasTransactions() && Map.hasLock()});
}
