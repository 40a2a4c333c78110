// The executions that are one change away from that of an ExecutionSpace.
#include "encoding/ExecutionSpace.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using smt::constant;

SymbolicExecution ExecutionSpace::build(const Choices &From) const {
  SymbolicExecution Y = structure(From);
  Y[Base::Rf] = Rf;
  Y[Base::Co] = Co;
  Y.finish(C);
  return Y;
}

void ExecutionSpace::addWeakenings(unsigned At,
                                   std::vector<Variant> &Into) const {
  auto Add = [&](Lit Applies, auto Change) {
    if (Applies == False)
      return;
    Choices Weaker = Chosen;
    Change(Weaker, Weaker.Events[At]);
    Into.push_back({Applies, build(Weaker)});
  };
  const EventChoice &E = Chosen.Events[At];
  Lit Paired =
      C.either(C.any(Chosen.Rmw.row(At)), C.any(Chosen.Rmw.column(At)));

  for (auto Edges :
       {&Choices::Rmw, &Choices::Addr, &Choices::Data, &Choices::Ctrl})
    Add(C.any((Chosen.*Edges).row(At)), [&](Choices &W, EventChoice &) {
      for (unsigned To = 0; To < Threads.size(); ++To)
        (W.*Edges)(At, To) = False;
    });

  for (size_t Kind = 0; Kind < E.Fences.size(); ++Kind)
    Add(E.Fences[Kind], [&](Choices &, EventChoice &W) {
      for (size_t Other = 0; Other <= Kind; ++Other)
        if (Other == Kind ||
            Features.Fences[Other]->covers(Features.Fences[Kind]))
          W.Fences[Other] = False;
    });

  if (Features.Language->isSource()) {
    Lit IsAccess = C.either(E.Reads, E.Writes);
    Add(C.both(E.Strongest, !C.any(Chosen.Rmw.column(At))),
        [&](Choices &W, EventChoice &Own) {
          Own.Strongest = False;
          if (At + 1 < Threads.size())
            W.Events[At + 1].Strongest =
                C.both(W.Events[At + 1].Strongest, !W.Rmw(At, At + 1));
        });
    Add(C.all({E.Acquires, !E.Strongest, C.either(IsAccess, E.Releases)}),
        [](Choices &, EventChoice &W) { W.Acquires = False; });
    Add(C.all({E.Releases, !E.Strongest, C.either(IsAccess, E.Acquires)}),
        [](Choices &, EventChoice &W) { W.Releases = False; });
    Add(C.all({E.Atomic, !E.Acquires, !E.Releases, !Paired}),
        [](Choices &, EventChoice &W) { W.Atomic = False; });
  } else {
    Add(E.Acquires,
        [](Choices &, EventChoice &W) { W.Acquires = W.Strongest = False; });
    Add(E.Releases, [](Choices &, EventChoice &W) { W.Releases = False; });
    Add(C.all({constant(Features.Ldapr), E.Strongest, !Paired}),
        [](Choices &, EventChoice &W) { W.Strongest = False; });
  }

  addWeakerForms(At, Into);

  const BlockLayout &Blocks = Chosen.Blocks;
  for (auto Field : {&EventChoice::NoAcquire, &EventChoice::NoRelease})
    Add(C.all(
            {constant(Features.Annotations), Blocks.opens(C, At), !(E.*Field)}),
        [&](Choices &W, EventChoice &) {
          Matrix SameBlock = runs(C, Blocks.Inside, Blocks.Joins);
          for (unsigned Other = At; Other < Threads.size(); ++Other)
            W.Events[Other].*Field =
                C.either(W.Events[Other].*Field, SameBlock(At, Other));
        });
  Add(C.either(Blocks.opens(C, At), Blocks.closes(C, At)),
      [&](Choices &W, EventChoice &) {
        W.Blocks.Inside[At] = W.Blocks.Joins[At] = W.Blocks.Fails[At] = False;
        if (At + 1 < Threads.size())
          W.Blocks.Joins[At + 1] = False;
      });

  // Half an exclusive pair is an ordinary access.
  Choices Unpaired = Chosen;
  for (unsigned Other = 0; Other < Threads.size(); ++Other)
    Unpaired.Rmw(At, Other) = Unpaired.Rmw(Other, At) = False;
  Into.push_back({True, build(Unpaired)});
  Into.back().Result.remove(SlotOf[At]);
}

std::vector<ExecutionSpace::Variant> ExecutionSpace::weakenings() const {
  std::vector<Variant> Result;
  for (unsigned At = 0; At < Threads.size(); ++At)
    addWeakenings(At, Result);
  return Result;
}

std::vector<ExecutionSpace::Variant> ExecutionSpace::removals() const {
  std::vector<Variant> Result;
  for (unsigned At = 0; At < Threads.size(); ++At) {
    std::vector<Lit> Ties = Chosen.Events[At].Fences;
    if (At + 1 < Threads.size())
      llvm::append_range(Ties, Chosen.Events[At + 1].Fences);
    llvm::append_range(Ties, Chosen.Rmw.row(At));
    llvm::append_range(Ties, Chosen.Rmw.column(At));
    llvm::append_range(Ties, Rf.row(SlotOf[At]));
    Result.push_back({!C.any(Ties), X});
    Result.back().Result.remove(SlotOf[At]);
  }
  return Result;
}

SymbolicExecution ExecutionSpace::withMoreTransactions() const {

  Choices More = Chosen;
  More.Blocks = {C, Threads, true, Features.FailedTransactions};
  keepPairsInOneBlock(More.Blocks);
  const BlockLayout &Old = Chosen.Blocks, &New = More.Blocks;
  for (unsigned At = 0; At < Threads.size(); ++At) {
    C.requireAny({!Old.Inside[At], New.Inside[At]});
    C.requireAny({!Old.Joins[At], New.Joins[At]});
    for (auto Field : {&EventChoice::NoAcquire, &EventChoice::NoRelease})
      if (At > 0)
        C.requireAny({!New.Joins[At], C.same(Chosen.Events[At].*Field,
                                             Chosen.Events[At - 1].*Field)});
    // Failed transactions stay as they are: enlarging one undoes more.
    C.require(C.same(Old.Fails[At], New.Fails[At]));
    C.requireAny({!Old.Fails[At], Old.Joins[At], !New.Joins[At]});
  }
  return build(More);
}
