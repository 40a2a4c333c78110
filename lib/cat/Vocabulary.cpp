#include "cat/Vocabulary.h"

#include <algorithm>

using namespace tmlower;

static std::vector<cat::SetName> collectSetNames() {
  std::vector<cat::SetName> Names = {
      {"R", Tag::Read},         {"W", Tag::Write},
      {"F", Tag::Fence},        {"IW", Tag::Initial},
      {"STXN", Tag::Committed}, {"FTXN", Tag::Failed},
      {"X", Tag::Exclusive},    {"AMO", Tag::SingleInstruction}};
  for (const Architecture *Language : allArchitectures())
    for (auto [Name, Members] : Language->Sets) {
      auto Shared =
          std::ranges::find(Names, std::string_view(Name), &cat::SetName::Name);
      (Shared != Names.end() ? *Shared
                             : Names.emplace_back(cat::SetName{Name, Members}))
          .Languages.push_back(Language);
    }
  return Names;
}

std::span<const cat::SetName> cat::setNames() {
  static const std::vector<SetName> Names = collectSetNames();
  return Names;
}

const char *cat::baseName(Base Relation) {
  constexpr const char *Names[NumBases] = {
      "po",  "loc",  "int",       "rf",        "co",       "fr",
      "rmw", "addr", "data",      "ctrl",      "stxn",     "ftxn",
      "scr", "si",   "pick-addr", "pick-data", "pick-ctrl"};
  return Names[unsigned(Relation)];
}
