#include "unbounded/StateSearch.h"

using namespace tmlower;
using namespace tmlower::proof;

namespace {
/// One attempt. It goes on for a while after a rejection, since each further
/// one that it meets may save an attempt.
class Round final : public SaturationWatcher {
public:
  Round(Automaton &Target, StateSet &States, StateSet &Earlier,
        llvm::function_ref<void()> Report)
      : Target(Target), States(States), Earlier(Earlier), Report(Report) {}

  bool keepGoing() override {
    constexpr size_t MaxSteps = 30'000'000;
    tick();
    if (++Steps > MaxSteps)
      throw TooLarge();
    return !IsOver && Steps < LastStep;
  }

  void onRejected(const Walk &Closed) override {
    constexpr size_t MaxRejections = 300, ExtraSteps = 20'000;
    if (IsOver)
      return;
    LastStep = std::min(LastStep, Steps + Steps / 4 + ExtraSteps);
    std::optional<StateSet> Needed =
        findRun(Target, Closed, Earlier, [&] { tick(); });
    IsOver = !Needed || ++Rejections == MaxRejections;
    if (!Needed) {
      Blocking = Closed;
      return;
    }
    Earlier.insert(Needed->begin(), Needed->end());
    for (Automaton::State Each : Earlier)
      if (Each.Axiom == Needed->begin()->Axiom)
        States.insert(Each);
  }

  std::optional<Walk> Blocking;

private:
  void tick() {
    constexpr unsigned TicksBetweenReports = 256;
    if (Ticks++ % TicksBetweenReports == 0)
      Report();
  }

  Automaton &Target;
  StateSet &States, &Earlier;
  llvm::function_ref<void()> Report;
  size_t Ticks = 0, Steps = 0, LastStep = SIZE_MAX, Rejections = 0;
  bool IsOver = false;
};
} // namespace

void StateSearch::search(const Task &Next, Attempt Try) {
  constexpr unsigned RoundsIfOptional = 2;
  auto Report = [&] { Caller.OnProgress(Next.Claim); };
  StateSet States = Next.IsOptional ? LastSuccess : StateSet();
  for (unsigned Done = 0; !Next.IsOptional || Done < RoundsIfOptional; ++Done) {
    std::vector<Automaton::State> Chosen(States.begin(), States.end());
    Round Watcher(Next.Target, States, Earlier, Report);
    if (Try(Chosen, Watcher)) {
      LastSuccess = States;
      return;
    }
    if (Watcher.Blocking)
      return Caller.OnDeadEnd({Next.Claim, Next.Axiom, *Watcher.Blocking});
    if (States.size() == Chosen.size())
      throw std::logic_error("a walk was rejected although it has a run");
  }
}
