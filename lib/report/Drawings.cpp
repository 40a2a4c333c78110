#include "report/Drawings.h"

#include "report/EventText.h"
#include "search/Finding.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using picture::Drawing;

static Drawing::Part partOf(const std::string &Title, const Execution &X) {
  Drawing::Part Part{Title, &X, {}};
  for (unsigned I = 0; I < X.size(); ++I)
    Part.Labels.push_back(eventName(X, I) + ": " + describeEvent(X, I));
  return Part;
}

/// A compiled event is named for what it was compiled from.
static void nameCompiledEvents(Drawing::Part &Target, const Program &P,
                               const ExecutionPair &Run) {
  auto Name = [&](unsigned Index, const std::string &Origin) {
    Target.Labels[Index] = Origin + ": " + describeEvent(*Target.Shown, Index);
  };
  for (auto [Thread, Origins] : llvm::zip_equal(P.Threads, Run.Origins))
    for (auto [Op, Made] : llvm::zip_equal(Thread, Origins))
      for (unsigned Index : Made.Target)
        Name(Index, P.BlocksAreSections
                        ? (Op.closesBlock() ? "unlock" : "lock")
                        : (Op.closesBlock() ? "commit" : "begin"));
  for (auto [From, To] : Run.pi())
    Name(To, eventName(Run.Source, From) + "′");
}

Drawing tmlower::drawingOf(const std::string &Title, const Execution &X) {
  return {{partOf(Title, X)}};
}

Drawing tmlower::drawingOf(const Finding &Found) {
  Drawing Picture;
  for (const Finding::Side &Each : Found.Sides)
    Picture.Parts.push_back(
        partOf(Each.Role + ": " + Each.Verdict, Each.Shown));
  for (const cat::Explanation::Edge &Each : Found.Why.Edges)
    Picture.Parts[0].Marked[{Each.From, Each.To}] = Each.Relation;
  if (Found.Compiled) {
    ExecutionPair Run = executionsOf(*Found.Compiled);
    Picture.Pi = Run.pi();
    nameCompiledEvents(Picture.Parts[1], *Found.Compiled, Run);
  }
  return Picture;
}
