#include "ProgressLine.h"

#include "llvm/Support/raw_ostream.h"

using namespace tmlower;

static constexpr const char *ClearLine = "\r\033[K";

static std::string duration(double Seconds) {
  constexpr std::pair<double, const char *> Units[] = {
      {86400, " days"}, {3600, " h"}, {60, " min"}};
  for (auto [Length, Name] : Units)
    if (Seconds >= 2 * Length)
      return std::to_string(uint64_t(std::min(Seconds / Length, 1e9))) + Name;
  return std::to_string(int(Seconds)) + " s";
}

void ProgressLine::show(const Progress &Now) {
  constexpr double Interval = 0.25;
  if (Now.Seconds < LastShown + Interval || !llvm::errs().is_displayed())
    return;
  LastShown = Now.Seconds;
  std::string Doing = !Now.Claim.empty()
                          ? "proving: " + Now.Claim
                          : std::to_string(Now.Size) +
                                " events: " + std::to_string(Now.Done) +
                                " of " + std::to_string(Now.Total) + " cases";
  std::string Line =
      ClearLine + Doing + ", " + duration(Now.Seconds) + " so far";
  if (Now.SecondsLeft >= 0)
    Line += ", about " + duration(Now.SecondsLeft) + " left";
  llvm::errs() << Line;
}

ProgressLine::~ProgressLine() {
  if (LastShown > 0)
    llvm::errs() << ClearLine;
}
