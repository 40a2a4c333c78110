// The accesses of an ExecutionSpace, where they are taken from a list.
#include "encoding/ExecutionSpace.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

void ExecutionSpace::chooseForm(EventChoice &E) const {
  for (const AccessForm &Each : Features.Forms)
    E.Forms.push_back(Each.tags().has(Tag::NoReturn) && !Features.DroppedResults
                          ? False
                          : freshIf(Each.Writes ? E.Writes : E.Reads));
  C.require(C.any(E.Forms));
  C.requireAtMostOne(E.Forms);
}

void ExecutionSpace::pairForms() const {
  for (unsigned At = 0; At < Threads.size(); ++At) {
    const EventChoice &E = Chosen.Events[At];
    std::vector<Lit> InPair, Swaps;
    for (auto [Index, Each] : llvm::enumerate(Features.Forms)) {
      if (Each.isPaired())
        InPair.push_back(E.Forms[Index]);
      if (Each.Of->What != Instruction::Swap)
        continue;
      if (!Each.Writes)
        Swaps.push_back(E.Forms[Index]);
      else
        C.require(C.same(E.Forms[Index],
                         At ? Chosen.Events[At - 1].Forms[Index - 1] : False));
    }
    C.require(C.same(C.any(InPair), C.either(C.any(Chosen.Rmw.row(At)),
                                             C.any(Chosen.Rmw.column(At)))));
    C.require(C.same(C.any(Swaps), E.Lse));
  }
}

Lit ExecutionSpace::dropsResult(const EventChoice &E) const {
  std::vector<Lit> Drops;
  for (auto [Each, Is] : llvm::zip(Features.Forms, E.Forms))
    if (Each.tags().has(Tag::NoReturn))
      Drops.push_back(Is);
  return C.any(Drops);
}

void ExecutionSpace::fillForm(Slot &S, const EventChoice &E, Lit Paired) const {
  for (auto [Each, Is] : llvm::zip(Features.Forms, E.Forms)) {
    Lit Whole = Each.isPaired() ? Paired : True;
    S.fill(C, C.both(Is, Whole), Each.tags());
    S.fill(C, C.both(Is, !Whole), Each.Unpaired);
  }
}

void ExecutionSpace::addWeakerForms(unsigned At,
                                    std::vector<Variant> &Into) const {
  for (auto [Index, Weaker] : llvm::enumerate(Features.Forms)) {
    bool Swaps = Weaker.Of->What == Instruction::Swap;
    std::vector<Lit> Stronger;
    for (size_t Each : Weaker.JustStronger)
      Stronger.push_back(Chosen.Events[At].Forms[Each]);
    if (Stronger.empty() ||
        (Swaps && (Weaker.Writes || At + 1 == Threads.size())))
      continue;
    Choices Changed = Chosen;
    for (unsigned Half = 0; Half <= unsigned(Swaps); ++Half) {
      std::vector<Lit> &Forms = Changed.Events[At + Half].Forms;
      Forms.assign(Forms.size(), False);
      Forms[Index + Half] = True;
    }
    Into.push_back({C.any(Stronger), build(Changed)});
  }
}
