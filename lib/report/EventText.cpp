#include "report/EventText.h"

#include <algorithm>

using namespace tmlower;

std::string tmlower::eventName(const Execution &X, unsigned Index) {
  if (X.Events[Index].is(Tag::Initial))
    return "init";
  unsigned Rank =
      std::count_if(X.Events.begin(), X.Events.begin() + Index,
                    [](const Event &Each) { return !Each.is(Tag::Initial); });
  std::string Name(1, char('a' + Rank % 26));
  return Rank < 26 ? Name : Name + std::to_string(Rank / 26);
}

std::string tmlower::describeEvent(const Execution &X, unsigned Index) {
  const Event &E = X.Events[Index];
  std::string Text = E.is(Tag::Read) ? "R" : E.is(Tag::Write) ? "W" : "F";
  for (const auto &[Which, Suffix] : X.Language->Labels)
    if (E.is(Which))
      (Text += ".") += Suffix;
  if (E.Location != Event::None)
    Text += " " + X.LocationNames[E.Location] + "=" + X.valueName(Index);
  return Text;
}
