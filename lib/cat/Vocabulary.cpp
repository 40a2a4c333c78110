#include "cat/Vocabulary.h"

#include <algorithm>

using namespace tmlower;

std::vector<cat::SetName> cat::commonSetNames() {
  return {{"R", Tag::Read},         {"W", Tag::Write},
          {"F", Tag::Fence},        {"IW", Tag::Initial},
          {"STXN", Tag::Committed}, {"FTXN", Tag::Failed},
          {"X", Tag::Exclusive},    {"AMO", Tag::SingleInstruction}};
}

std::vector<cat::SetName> cat::setNamesOf(const Architecture *Alone) {
  std::vector<SetName> Names;
  auto Add = [&](const Architecture *Language) {
    for (const Architecture::Set &Each : Language->Sets) {
      auto Shared = std::ranges::find(Names, Each.Name, &SetName::Name);
      (Shared != Names.end()
           ? *Shared
           : Names.emplace_back(SetName{Each.Name, Each.Members}))
          .Languages.push_back(Language);
    }
  };
  if (Alone)
    Add(Alone);
  for (const Architecture *Each : allArchitectures())
    if (!Alone && !Each->StandsAlone)
      Add(Each);
  return Names;
}

const char *cat::baseName(Base Relation) {
  constexpr const char *Names[NumBases] = {
      "po",  "loc",  "int",       "rf",        "co",       "fr",
      "rmw", "addr", "data",      "ctrl",      "stxn",     "ftxn",
      "scr", "si",   "pick-addr", "pick-data", "pick-ctrl"};
  return Names[unsigned(Relation)];
}
