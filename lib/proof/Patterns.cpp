#include "proof/Patterns.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower::proof;

PatternId Patterns::make(const Pattern &New) {
  auto [Entry, IsNew] = Known.try_emplace(New, All.size());
  if (IsNew)
    All.push_back(New);
  return Entry->second;
}

PatternId Patterns::letters(std::vector<Letter> Choices) {
  return make({Pattern::Letters, {}, std::move(Choices)});
}

PatternId Patterns::stay(const SiteSet &Sites, bool Anchors) {
  std::vector<Letter> Choices;
  for (SiteId Each : Sites.set_bits())
    Choices.push_back({Each, Each, {}, true, Anchors});
  return letters(Choices);
}

PatternId Patterns::either(std::vector<PatternId> Parts) {
  std::erase(Parts, Nothing);
  llvm::sort(Parts);
  Parts.erase(llvm::unique(Parts), Parts.end());
  return Parts.empty()       ? Nothing
         : Parts.size() == 1 ? Parts[0]
                             : make({Pattern::Either, Parts});
}

PatternId Patterns::then(const std::vector<PatternId> &Parts) {
  if (llvm::is_contained(Parts, Nothing))
    return Nothing;
  PatternId Result = Parts.at(0);
  for (PatternId Next : llvm::drop_begin(Parts))
    Result = make({Pattern::Then, {Result, Next}});
  return Result;
}

PatternId Patterns::both(PatternId A, PatternId B) {
  return A == Nothing || B == Nothing ? Nothing : make({Pattern::Both, {A, B}});
}

PatternId Patterns::declare() {
  All.push_back({Pattern::Either, {}, {}, true});
  return All.size() - 1;
}

void Patterns::define(PatternId Declared, std::vector<PatternId> Parts) {
  All[Declared].Parts = std::move(Parts);
}

PatternId Patterns::plus(PatternId Step) {
  if (Step == Nothing)
    return Nothing;
  auto [Entry, IsNew] = Repeated.try_emplace(Step);
  if (IsNew) {
    Entry->second = declare();
    define(Entry->second, {Step, then({Entry->second, Step})});
  }
  return Entry->second;
}

PatternId Patterns::reversed(PatternId Id) {
  if (auto Entry = Reversed.find(Id); Entry != Reversed.end())
    return Entry->second;
  Pattern New = All[Id];
  assert((New.What == Pattern::Letters || !New.Parts.empty()) && "undefined");
  if (New.What == Pattern::Either)
    Reversed[Id] = declare();
  for (Letter &Each : New.Choices)
    Each = {Each.To, Each.From, Each.Known.flipped(), Each.Stays};
  std::ranges::reverse(New.Parts);
  for (PatternId &Each : New.Parts)
    Each = reversed(Each);
  if (New.What != Pattern::Either)
    return Reversed[Id] = make(New);
  define(Reversed[Id], New.Parts);
  return Reversed[Id];
}

PatternId Patterns::anchored(PatternId Id, const SiteSet &Sites) {
  if (auto Entry = Anchored.find(Id); Entry != Anchored.end())
    return Entry->second;
  Pattern New = All[Id];
  if (New.IsDeclared)
    return Id;
  if (New.What == Pattern::Either || New.What == Pattern::Then) {
    for (PatternId &Each : New.Parts)
      Each = anchored(Each, Sites);
    return Anchored[Id] = make(New);
  }
  return Anchored[Id] = communicates(Id) ? then({stay(Sites, true), Id}) : Id;
}

/// Whether it may have an edge of communication between threads.
bool Patterns::communicates(PatternId Id) {
  auto Leaves = [](const Letter &Each) {
    return Each.Known.has(Fact::Onward) && Each.Known.lacks(Fact::SameThread);
  };
  auto [Entry, IsNew] = Communicates.try_emplace(Id, false);
  if (IsNew && !All[Id].IsDeclared)
    Entry->second =
        llvm::any_of(All[Id].Choices, Leaves) ||
        llvm::any_of(All[Id].Parts,
                     std::bind_front(&Patterns::communicates, this));
  return Entry->second;
}
