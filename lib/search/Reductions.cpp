#include "search/Reductions.h"

#include "support/Error.h"
#include "support/Spelling.h"

using namespace tmlower;

static constexpr std::pair<const char *, bool Reductions::*> Switches[] = {
    {"shapes", &Reductions::Shapes},     {"symmetry", &Reductions::Symmetry},
    {"axioms", &Reductions::Axioms},     {"polarity", &Reductions::Polarity},
    {"minimal", &Reductions::Minimal},   {"rows", &Reductions::Rows},
    {"branches", &Reductions::Branches}, {"race-free", &Reductions::RaceFree},
    {"lazy", &Reductions::Lazy}};

Reductions Reductions::plain() {
  Reductions Plain;
  for (auto [Name, Switch] : Switches)
    Plain.*Switch = Switch == &Reductions::RaceFree;
  return Plain;
}

void Reductions::turnOff(const std::string &Wanted) {
  for (auto [Name, Switch] : Switches)
    if (Name == Wanted) {
      this->*Switch = false;
      return;
    }
  throw InputError(unknownName("reduction", Wanted, Reductions().names()));
}

std::vector<std::string> Reductions::names() const {
  std::vector<std::string> Names;
  for (auto [Name, Switch] : Switches)
    if (this->*Switch)
      Names.emplace_back(Name);
  return Names;
}
