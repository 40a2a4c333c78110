#include "confirm/Miscompilation.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace tmlower;

static bool eachLocationHasAWidth(const Program &P) {
  std::map<int, unsigned> RuledOut;
  for (const auto &Thread : P.Threads)
    for (const Operation &Op : Thread)
      if (Op.Location != Event::None &&
          (RuledOut[Op.Location] |= AnyWidth & ~Op.Code.Widths) == AnyWidth)
        return false;
  return true;
}

bool MiscompilationJudge::confirms(const Program &P) {
  Tick();
  ExecutionPair Run = executionsOf(P);
  return eachLocationHasAWidth(P) && Target.judge(Run.Target).Consistent &&
         judgeOutcome(Source, Run.Source, Tick) == OutcomeVerdict::Forbidden;
}

bool MiscompilationJudge::confirmsWithSomeGuards(Program &P) {
  std::vector<Operation *> Reads;
  for (auto &Thread : P.Threads)
    for (Operation &Op : Thread)
      if (Op.reads() && &Op != &Thread.back() &&
          !sourceTags(Op.Code).has(Tag::NoReturn))
        Reads.push_back(&Op);
  for (size_t Count = 0; Count <= Reads.size(); ++Count) {
    std::vector<char> Guards(Reads.size());
    std::fill_n(Guards.rbegin(), Count, true);
    do {
      for (auto [Read, Own] : llvm::zip(llvm::reverse(Reads), Guards))
        Read->Guards = Own;
      if (confirms(P))
        return true;
    } while (std::ranges::next_permutation(Guards).found);
  }
  return false;
}

bool MiscompilationJudge::inSomeForm(Program &P, const RowForms &Forms,
                                     const std::function<bool()> &Confirms) {
  std::vector<Row *> All;
  for (auto &Thread : P.Threads)
    for (Operation &Op : Thread)
      All.push_back(&Op.Code);
  auto TryFrom = [&](auto &Self, size_t At) -> bool {
    if (At == All.size())
      return Confirms();
    if (Self(Self, At + 1))
      return true;
    const Row Own = *All[At];
    for (const Row *Other : Forms(Own)) {
      *All[At] = *Other;
      if (Self(Self, At + 1))
        return true;
    }
    *All[At] = Own;
    return false;
  };
  return TryFrom(TryFrom, 0);
}

static bool haveSameAccesses(const Row &A, const Row &B) {
  return std::ranges::equal(accessesOf(A), accessesOf(B), {}, &Access::Writes,
                            &Access::Writes);
}

/// The simpler versions of a thread that differ at operation \p At.
static std::vector<std::vector<Operation>>
simplerThreads(const std::vector<Operation> &Thread, size_t At,
               const Mapping &Map) {
  std::vector<std::vector<Operation>> Result;
  const Operation &Op = Thread[At];
  if (Op.Guards)
    Result.emplace_back(Thread)[At].Guards = false;
  // Other sections may have read the lock from a locked block.
  if (Op.Code.Id == RowId::Begin) {
    auto &Flat = Result.emplace_back(Thread);
    Flat.erase(std::find_if(Flat.begin() + At, Flat.end(),
                            std::mem_fn(&Operation::closesBlock)));
    Flat.erase(Flat.begin() + At);
    if (At < Flat.size() && Flat[At].Code.Id == RowId::Subscribe)
      Flat.erase(Flat.begin() + At);
  }
  for (unsigned Id = 0; Id < unsigned(Op.Code.Id); ++Id)
    if (Op.Code.Id < RowId::Begin && rowInfo(RowId(Id)).In == Op.section())
      for (const Row &Weaker : Map.alternatives(RowId(Id)))
        if (haveSameAccesses(Weaker, Op.Code) &&
            !sourceTags(Weaker).has(Tag::NoReturn))
          Result.emplace_back(Thread)[At].Code = Weaker;
  return Result;
}

bool MiscompilationJudge::simplifyOnce(Program &P, const Mapping &Map) {
  for (auto &Thread : P.Threads)
    for (size_t At = 0; At < Thread.size(); ++At)
      for (auto &Other : simplerThreads(Thread, At, Map)) {
        std::swap(Thread, Other);
        if (confirms(P))
          return true;
        std::swap(Thread, Other);
      }
  return false;
}

void MiscompilationJudge::simplify(Program &P, const Mapping &Map) {
  while (simplifyOnce(P, Map)) {
  }
}
