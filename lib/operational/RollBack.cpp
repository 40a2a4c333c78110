#include "operational/RollBack.h"

#include "cat/Evaluator.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

std::vector<std::vector<unsigned>>
operational::minimalRollBacks(const cat::Model &M, const Execution &X) {
  constexpr size_t MaxLoads = 20;
  Relation Depends = X.Rf;
  for (const Relation *Each : {&X.Addr, &X.Data, &X.Ctrl, &X.Rmw})
    Depends |= *Each;
  Depends.closeTransitively();
  std::vector<unsigned> Loads;
  for (unsigned I = 0; I < X.size(); ++I)
    if (X.Events[I].is(Tag::Read))
      Loads.push_back(I);
  if (Loads.size() > MaxLoads)
    throw InputError("--roll-back is limited to tests of 20 loads");

  cat::Evaluator Model(M);
  std::vector<unsigned> Found;
  std::vector<std::vector<unsigned>> Sets;
  // Counting up meets every subset before its supersets.
  for (unsigned Set = 0; Set < 1u << Loads.size(); ++Set) {
    if (llvm::any_of(Found, [&](unsigned Smaller) {
          return (Smaller & Set) == Smaller;
        }))
      continue;
    std::vector<unsigned> Erased, Kept;
    for (auto [Bit, Load] : llvm::enumerate(Loads))
      if (Set >> Bit & 1)
        Erased.push_back(Load);
    for (unsigned I = 0; I < X.size(); ++I)
      if (llvm::none_of(Erased, [&](unsigned Load) {
            return Load == I || Depends.has(Load, I);
          }))
        Kept.push_back(I);
    Execution Rest = X.restrictedTo(Kept);
    Rest.Co.reset(Rest.size());
    if (!Model.judge(Rest).Consistent)
      continue;
    Found.push_back(Set);
    if (Set != 0)
      Sets.push_back(Erased);
  }
  return Sets;
}
