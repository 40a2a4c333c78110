#include "encoding/ExecutionSpace.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using smt::constant;

static bool hasExclusives(const Architecture &Language) {
  return Language.has(Instruction::LoadExclusive);
}

ExecutionSpace::ExecutionSpace(Circuit &C, const Shape &Fixed,
                               const ExecutionFeatures &Features)
    : C(C), Features(Features), Threads(C, Fixed),
      Chosen{{},
             {C, Threads, Features.Transactions, Features.FailedTransactions},
             Matrix(),
             Matrix(),
             Matrix(),
             Matrix()} {
  std::vector<Lit> IsAccess;
  for (unsigned At = 0; At < Threads.size(); ++At) {
    chooseEvent(At);
    IsAccess.push_back(
        C.either(Chosen.Events[At].Reads, Chosen.Events[At].Writes));
    EventOf.insert(EventOf.end(), Chosen.Events[At].Fences.size() + 1, At);
    SlotOf.push_back(EventOf.size() - 1);
  }
  if (Features.Annotations)
    for (auto Field : {&EventChoice::NoAcquire, &EventChoice::NoRelease})
      for (auto [Each, Choice] :
           llvm::zip(Chosen.Events, Chosen.Blocks.perBlockChoice(C)))
        Each.*Field = Choice;
  SameLocation = freshEquivalence(C, IsAccess);
  chooseRmw();
  chooseDependencies();
  X = structure(Chosen);
  X.chooseCommunication(C);
  Rf = X[Base::Rf];
  Co = X[Base::Co];
  X.finish(C);
}

Lit ExecutionSpace::freshIf(Lit Possible) const {
  if (Possible == False)
    return False;
  Lit New = C.fresh();
  C.requireAny({!New, Possible});
  return New;
}

void ExecutionSpace::chooseEvent(unsigned At) {
  EventChoice &E = Chosen.Events.emplace_back();
  bool IsCpp = Features.Language->isSource();
  E.Writes = C.fresh();
  E.Reads = IsCpp && Features.Orders ? freshIf(!E.Writes) : !E.Writes;
  if (Features.Orders) {
    E.Atomic = IsCpp ? C.fresh() : True;
    E.Acquires = freshIf(C.both(E.Atomic, !E.Writes));
    E.Releases = freshIf(C.both(E.Atomic, !E.Reads));
    C.requireAny({E.Reads, E.Writes, E.Acquires, E.Releases});
    E.Strongest = IsCpp ? freshIf(C.both(C.either(E.Acquires, E.Writes),
                                         C.either(E.Releases, E.Reads)))
                  : Features.Ldapr ? freshIf(E.Acquires)
                                   : E.Acquires;
  }
  if (!Features.Forms.empty())
    chooseForm(E);
  if (Threads.continues(At) == False)
    return;
  for (const Instruction *Each : Features.Fences) {
    Lit Present = freshIf(Threads.continues(At));
    for (size_t Earlier = 0; Earlier < E.Fences.size(); ++Earlier)
      if (Features.Fences[Earlier]->covers(Each))
        C.requireAny({!E.Fences[Earlier], Present});
    E.Fences.push_back(Present);
  }
}

void ExecutionSpace::chooseRmw() {
  unsigned Size = Threads.size();
  auto &Events = Chosen.Events;
  bool IsCpp = Features.Language->isSource();
  bool OneOperation = !hasExclusives(*Features.Language);
  Matrix &Rmw = Chosen.Rmw = {
      Size, [&](unsigned R, unsigned W) {
        bool Placed = Features.Rmw && (OneOperation ? W == R + 1 : W > R);
        return freshIf(
            C.all({constant(Placed), Threads.SameThread(R, W), Events[R].Reads,
                   Events[W].Writes, SameLocation(R, W)}));
      }};
  Rmw.possible().forEachPair([&](unsigned R, unsigned W) {
    // A thread has one reservation, so pairs do not overlap.
    Rmw.possible().forEachPair([&](unsigned R2, unsigned W2) {
      if (std::pair(R, W) < std::pair(R2, W2) && R2 < W)
        C.requireAny({!Rmw(R, W), !Rmw(R2, W2)});
    });
    C.requireAny({!Rmw(R, W), !Events[R].Acquires, Events[R].Strongest,
                  constant(IsCpp)});
    if (IsCpp && Features.Orders)
      C.requireAny({!Rmw(R, W),
                    C.all({Events[R].Atomic, Events[W].Atomic,
                           C.same(Events[R].Strongest, Events[W].Strongest)})});
    if (W != R + 1)
      return;
    Events[R].Lse =
        OneOperation
            ? Rmw(R, W)
            : freshIf(C.both(constant(Features.Lse || !Features.Forms.empty()),
                             Rmw(R, W)));
    C.requireAny({!Events[R].Lse, !C.any(Events[W].Fences)});
  });
  if (!Features.Forms.empty())
    pairForms();
  keepPairsInOneBlock(Chosen.Blocks);
}

void ExecutionSpace::keepPairsInOneBlock(const BlockLayout &Blocks) const {
  for (unsigned R = 0; R + 1 < Threads.size(); ++R)
    C.requireAny({!Chosen.Events[R].Lse, Blocks.joins(R + 1),
                  C.both(!Blocks.Inside[R], !Blocks.Inside[R + 1])});
}

void ExecutionSpace::chooseDependencies() {
  const auto &Events = Chosen.Events;
  auto Edges = [&](bool Wanted, auto Reaches) {
    return Matrix(Threads.size(), [&](unsigned From, unsigned To) {
      return freshIf(C.all({constant(Wanted && From < To),
                            Threads.SameThread(From, To), Events[From].Reads,
                            !dropsResult(Events[From]), Reaches(Events[To]),
                            To == From + 1 ? !Events[From].Lse : True}));
    });
  };
  Chosen.Addr = Edges(Features.Addr,
                      [&](auto &E) { return C.either(E.Reads, E.Writes); });
  Chosen.Data = Edges(Features.Data, [](auto &E) { return E.Writes; });
  Matrix &Ctrl = Chosen.Ctrl =
      Edges(Features.Ctrl, [](auto &) { return True; });
  Ctrl.possible().forEachPair([&](unsigned From, unsigned To) {
    if (To + 1 < Threads.size())
      C.requireAny(
          {!Ctrl(From, To), !Threads.continues(To + 1), Ctrl(From, To + 1)});
    // No branch stands inside one instruction.
    if (To > From + 1)
      C.requireAny({!Ctrl(From, To), !Events[To - 1].Lse, Ctrl(From, To - 1)});
  });
}

Slot ExecutionSpace::eventSlot(const Choices &From, unsigned At) const {
  const EventChoice &E = From.Events[At];
  Slot S{True};
  S[Tag::Read] = E.Reads;
  S[Tag::Write] = E.Writes;
  Lit Paired = C.either(C.any(From.Rmw.row(At)), C.any(From.Rmw.column(At)));
  Lit Before = At == 0 ? False : From.Rmw(At - 1, At);
  Lit After = At + 1 == Threads.size() ? False : From.Rmw(At, At + 1);
  if (!Features.Forms.empty()) {
    fillForm(S, E, Paired);
  } else if (hasExclusives(*Features.Language)) {
    S[Tag::SingleInstruction] =
        C.either(C.both(After, E.Lse),
                 At ? C.both(Before, From.Events[At - 1].Lse) : False);
    S[Tag::Exclusive] = C.both(Paired, !S[Tag::SingleInstruction]);
    S[Tag::A] = E.Strongest;
    S[Tag::AcquirePC] = C.both(E.Acquires, !E.Strongest);
    S[Tag::StoreRelease] = E.Releases;
  } else if (!Features.Language->isSource()) {
    for (const Instruction &Each : Features.Language->Instructions)
      if (Each.What == Instruction::Swap)
        S.fill(C, Paired, Each.Tags);
  } else {
    // Both halves of a read-modify-write carry its order.
    Lit Acquires = E.Acquires, Releases = E.Releases;
    if (Before != False)
      Acquires =
          C.either(Acquires, C.both(Before, From.Events[At - 1].Acquires));
    if (After != False)
      Releases =
          C.either(Releases, C.both(After, From.Events[At + 1].Releases));
    Lit Atomic = Features.Orders ? E.Atomic : Paired;
    S[Tag::Fence] = C.both(!E.Reads, !E.Writes);
    S[Tag::A] = C.both(Atomic, !S[Tag::Fence]);
    S[Tag::Relaxed] = C.all({Atomic, !Acquires, !Releases});
    S[Tag::Acquire] = C.all({Acquires, !Releases, !E.Strongest});
    S[Tag::Release] = C.all({!Acquires, Releases, !E.Strongest});
    S[Tag::AcqRel] = C.all({Acquires, Releases, !E.Strongest});
    S[Tag::SeqCst] = E.Strongest;
    S[Tag::BlockNoAcquire] = C.both(E.NoAcquire, From.Blocks.Inside[At]);
    S[Tag::BlockNoRelease] = C.both(E.NoRelease, From.Blocks.Inside[At]);
  }
  return S;
}

SymbolicExecution ExecutionSpace::structure(const Choices &From) const {
  std::vector<Slot> Slots;
  std::vector<Lit> Inside, Joins, Fails;
  for (unsigned At = 0; At < Threads.size(); ++At) {
    const std::vector<Lit> &Fences = From.Events[At].Fences;
    for (size_t Kind = 0; Kind < Fences.size(); ++Kind) {
      Lit Present = Fences[Kind];
      for (size_t Other = 0; Other < Kind; ++Other)
        if (Features.Fences[Other]->covers(Features.Fences[Kind]))
          Present = C.both(Present, !Fences[Other]);
      Slots.emplace_back().fill(
          C, Present, Features.Fences[Kind]->Tags | TagSet{Tag::Fence});
    }
    Slots.push_back(eventSlot(From, At));
    Inside.resize(Slots.size(), From.Blocks.Joins[At]);
    Inside.back() = From.Blocks.Inside[At];
    Joins.resize(Slots.size(), From.Blocks.Joins[At]);
    Fails.resize(Slots.size(), From.Blocks.Fails[At]);
  }
  SymbolicExecution Y(Slots);
  auto OnSlots = [&](const Matrix &OnEvents) {
    return Matrix(Y.size(), [&](unsigned I, unsigned J) {
      return OnEvents(EventOf[I], EventOf[J]);
    });
  };
  Y.setThreads(C, OnSlots(Threads.SameThread));
  Y.setLocations(C, OnSlots(SameLocation));
  Y.setTransactions(C, runs(C, Inside, Joins), Fails);
  for (unsigned At = 0; At < Threads.size(); ++At)
    for (unsigned I = SlotOf[At], J = I + 1; J < Y.size(); ++J) {
      unsigned To = EventOf[J];
      // Registers do not outlive a failed transaction, but its cancel does.
      Lit Leaves = C.all(
          {Y.Slots[I][Tag::Failed], Y[Base::Po](I, J), !Y[Base::Ftxn](I, J)});
      Y[Base::Ctrl](I, J) = C.either(
          C.both(From.Ctrl(At, To), Y.Slots[J].Exists),
          C.all({constant(Features.Ctrl), Leaves, From.Events[At].Reads}));
      if (J != SlotOf[To])
        continue;
      Y[Base::Rmw](I, J) = From.Rmw(At, To);
      Y[Base::Addr](I, J) = C.both(From.Addr(At, To), !Leaves);
      Y[Base::Data](I, J) = C.both(From.Data(At, To), !Leaves);
    }
  return Y;
}

void ExecutionSpace::breakSymmetry() const {
  std::vector<std::vector<Lit>> Profile;
  for (unsigned At = 0; At < Threads.size(); ++At)
    Profile.push_back({Chosen.Events[At].Writes, Chosen.Events[At].Reads,
                       Chosen.Blocks.Inside[At], Chosen.Blocks.Joins[At]});
  auto OnEvents = [&](const Matrix &OnSlots) {
    return Matrix(Threads.size(), [&](unsigned I, unsigned J) {
      return OnSlots(SlotOf[I], SlotOf[J]);
    });
  };
  Threads.breakSymmetry(C, Profile, {SameLocation, OnEvents(Co), OnEvents(Rf)});
}

std::vector<Lit> ExecutionSpace::decisions() const {
  std::vector<Lit> All = Threads.Continues;
  for (const EventChoice &E : Chosen.Events) {
    All.insert(All.end(), {E.Reads, E.Writes, E.Atomic, E.Acquires, E.Releases,
                           E.Strongest, E.Lse, E.NoAcquire, E.NoRelease});
    llvm::append_range(All, E.Fences);
    llvm::append_range(All, E.Forms);
  }
  for (const auto *Each :
       {&Chosen.Blocks.Inside, &Chosen.Blocks.Joins, &Chosen.Blocks.Fails})
    llvm::append_range(All, *Each);
  for (const Matrix *Each : {&Chosen.Rmw, &Chosen.Addr, &Chosen.Data,
                             &Chosen.Ctrl, &SameLocation, &Rf, &Co})
    llvm::append_range(All, Each->cells());
  return All;
}
