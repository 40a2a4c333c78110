#include "confirm/Vacuity.h"

#include "cat/Evaluator.h"
#include "confirm/Program.h"

#include <map>

using namespace tmlower;

using Rows = std::vector<Row>;

/// All of it accesses one location, and each read sees the latest write.
static Program sequentialRun(const Architecture *Target,
                             const std::vector<Rows> &Threads) {
  Program P{Target, false, {}};
  std::map<bool, int> Latest{{false, Access::Initial}, {true, Access::Initial}};
  int NextId = 0;
  for (const Rows &Thread : Threads) {
    auto &Operations = P.Threads.emplace_back();
    for (const Row &Code : Thread) {
      Operation &Op = Operations.emplace_back(Operation{Code});
      Op.Location = Op.section() < Section::Fence ? 0 : Event::None;
      Op.Accesses = accessesOf(Code);
      int Private = Access::Initial;
      int &Seen = Op.section() == Section::Fence
                      ? Private
                      : Latest[Op.section() == Section::Lock];
      for (Access &Each : Op.Accesses) {
        Each.Id = NextId++;
        Each.ReadsFrom = Seen;
        Seen = Each.Writes ? Each.Id : Seen;
      }
    }
  }
  return P;
}

static void requireRuns(const Mapping &Map, const VacuityScope &Scope,
                        const Row &Blamed, const std::vector<Rows> &Threads) {
  ExecutionPair Run = executionsOf(sequentialRun(Map.Target, Threads));
  auto Refuse = [&](const cat::Model &M, const cat::Check *Cause) {
    throw InputError(
        Blamed.Where,
        "row '" + rowName(Blamed.Id) + "' admits no execution under '" +
            M.Name + "', so any check would hold vacuously: " +
            (Cause ? "'" + Cause->Name + "' (" + Cause->Where.str() + ")"
                   : "its choice of order") +
            " rules out even a sequential run");
  };
  cat::Judgement Verdict = cat::Evaluator(Scope.Target).judge(Run.Target);
  if (!Verdict.Consistent)
    Refuse(Scope.Target, Verdict.Broken);
  if (!Scope.Source)
    return;
  Verdict = cat::Evaluator(*Scope.Source).judge(Run.Source);
  if (!Verdict.Consistent)
    Refuse(*Scope.Source, Verdict.Broken);
  if (!Verdict.Undefined.empty())
    Refuse(*Scope.Source, Verdict.Undefined[0]);
}

void tmlower::refuseVacuous(const Mapping &Map, const VacuityScope &Scope) {
  const Row &Store = Map.row(RowId::StoreSeqCst);
  const Row &Load = Map.row(RowId::LoadSeqCst);
  auto Require = [&](const Row &Blamed, const std::vector<Rows> &Threads) {
    requireRuns(Map, Scope, Blamed, Threads);
  };
  auto ForEachRow = [&](auto Visit) {
    for (unsigned Id = 0; Id < unsigned(RowId::Begin); ++Id)
      for (const Row &Each : Map.alternatives(RowId(Id)))
        Visit(Each);
  };
  // Alone first, so that the row that is blamed is the one at fault.
  ForEachRow([&](const Row &Each) { Require(Each, {{Each}}); });
  ForEachRow([&](const Row &Each) {
    Require(Each, {{Store, Each, Load}});
    if (rowInfo(Each.Id).Order)
      Require(Each, {{Load}, {Store}, {Each}, {Store}, {Load}});
  });
  if (!Map.hasTransactions())
    return;

  const Row &Commit = Map.row(RowId::Commit);
  Rows Body{Map.row(RowId::LoadPlain), Map.row(RowId::StorePlain)};
  for (const Row &Begin : Map.alternatives(RowId::Begin)) {
    Rows Block{Begin, Body[0], Body[1], Commit};
    Require(Begin, {Block});
    Require(Begin, {{Store, Begin, Body[0], Body[1], Commit, Load}});
    if (!Map.OnlyAtomicBlocks)
      ForEachRow(
          [&](const Row &Each) { Require(Each, {{Begin, Each, Commit}}); });
  }
  if (!Scope.WithLock)
    return;

  // Sections order each other in the target alone.
  VacuityScope TargetOnly{nullptr, Scope.Target, true};
  for (const Row &Acquire : Map.alternatives(RowId::LockAcquire))
    for (const Row &Subscribe : Map.alternatives(RowId::Subscribe)) {
      Rows Locked{Acquire, Body[0], Body[1], Map.row(RowId::LockRelease)};
      Rows Elided{Map.row(RowId::Begin), Subscribe, Body[0], Body[1], Commit};
      requireRuns(Map, TargetOnly, Acquire, {Locked, Locked});
      requireRuns(Map, TargetOnly, Subscribe, {Elided, Locked, Elided, Elided});
    }
}
