#include "encoding/EventForms.h"

#include "encoding/ExecutionSpace.h"
#include "smt/Solver.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

namespace {
/// Slots that hold one form when Holds is true.
struct Holder {
  std::vector<unsigned> Slots;
  Lit Holds;
};
} // namespace

static std::vector<Holder> holdersOf(Circuit &C, const SymbolicExecution &X) {
  std::vector<Holder> All;
  const Matrix &Rmw = X[Base::Rmw];
  for (unsigned At = 0; At < X.size(); ++At)
    All.push_back({{At},
                   C.all({X.Slots[At].Exists, !X.Slots[At][Tag::Initial],
                          !C.any(Rmw.row(At)), !C.any(Rmw.column(At))})});
  Rmw.possible().forEachPair([&](unsigned Read, unsigned Write) {
    All.push_back({{Read, Write}, Rmw(Read, Write)});
  });
  return All;
}

static Lit hasForm(Circuit &C, const SymbolicExecution &X, const Holder &Of,
                   const std::vector<TagSet> &Form) {
  std::vector<Lit> Agrees{smt::constant(Of.Slots.size() == Form.size())};
  for (auto [At, Tags] : llvm::zip(Of.Slots, Form))
    for (auto [Each, Has] : llvm::enumerate(X.Slots[At].Tags))
      Agrees.push_back(Tags.has(Tag(Each)) ? Has : !Has);
  return C.all(Agrees);
}

// An event's tags depend on nothing but its own choices and its partner's, so a
// thread of two events shows them all.
std::vector<std::vector<TagSet>>
tmlower::eventForms(const ExecutionFeatures &Features) {
  Circuit C;
  smt::Cancellation Never;
  smt::Solver Solver(C, smt::Engine::CaDiCaL, Never);
  ExecutionSpace Space(C, {openPattern(2)}, Features);
  const SymbolicExecution &X = Space.execution();
  std::vector<Holder> New = holdersOf(C, X);
  for (std::vector<std::vector<TagSet>> Forms;;) {
    std::vector<Lit> Any;
    for (const Holder &Each : New)
      Any.push_back(Each.Holds);
    C.require(C.any(Any));
    if (!Solver.solve())
      return Forms;
    const Holder &Found = *llvm::find_if(
        New, [&](const Holder &Each) { return Solver.value(Each.Holds); });
    std::vector<TagSet> &Form = Forms.emplace_back();
    for (unsigned At : Found.Slots) {
      TagSet &Tags = Form.emplace_back();
      for (auto [Each, Has] : llvm::enumerate(X.Slots[At].Tags))
        if (Solver.value(Has))
          Tags.add(Tag(Each));
    }
    for (Holder &Each : New)
      Each.Holds = C.both(Each.Holds, !hasForm(C, X, Each, Form));
  }
}
