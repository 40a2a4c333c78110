// How `auto` chooses without hardware: it tries each method for a moment, keeps
// the one that commits fastest, and now and then tries again.
#include "runtime/core/Transaction.h"

using namespace tmlower::runtime;

static constexpr Method Candidates[] = {Method::Lock, Method::RwLock,
                                        Method::Orec};
static constexpr Word NumCandidates = sizeof Candidates / sizeof *Candidates;
static constexpr Word EpochMicroseconds = 500;
/// Epochs between trials. It doubles for as long as the winner stays the same.
static constexpr Word ShortestRest = 8, LongestRest = 256;

template <typename Time> static Word microsecondsWith() {
  constexpr int Monotonic = 1;
  // Where time_t is wider than long, the bytes are in little-endian order.
  struct {
    Time Seconds;
    long Nanoseconds;
  } Now;
  clock_gettime(Monotonic, &Now);
  return Word(Now.Seconds) * 1'000'000 + Now.Nanoseconds / 1000;
}

static Word microseconds() {
  return __tmlower_has_wide_time() ? microsecondsWith<long long>()
                                   : microsecondsWith<long>();
}

static void switchTo(Process &P, Method New) {
  if (P.Chosen.load(Relaxed) == New)
    return;
  lockOutOthers(P);
  if (New == Method::Orec)
    orec::prepare(P);
  P.Chosen.store(New, Relaxed);
  __tmlower_lock_release(&P.Lock);
}

static Word totalCommits(const Process &P) {
  Word Total = 0;
  P.forEachThread([&](Thread &T) { Total += T.TotalCommits.load(Relaxed); });
  return Total;
}

/// The first epochs of a round are its trials, and the rest go to the winner.
static Method afterEpoch(Tuning &State, Word Rate) {
  if (State.Epoch < NumCandidates &&
      (State.Epoch == 0 || Rate > State.BestRate)) {
    State.BestRate = Rate;
    State.Best = Candidates[State.Epoch];
  }
  if (++State.Epoch == NumCandidates) {
    bool Same = State.Best == State.Previous && State.Rest != 0;
    State.Rest = !Same                      ? ShortestRest
                 : State.Rest < LongestRest ? 2 * State.Rest
                                            : LongestRest;
    State.Previous = State.Best;
  }
  if (State.Epoch >= NumCandidates + State.Rest)
    State.Epoch = 0;
  return State.Epoch < NumCandidates ? Candidates[State.Epoch] : State.Best;
}

[[gnu::noinline]] void tmlower::runtime::adapt(Process &P) {
  Tuning &State = P.Tuned;
  // Nothing beats the lock for one thread.
  if (!P.Threads.load(Acquire)->Next ||
      microseconds() - State.EpochStart.load(Relaxed) < EpochMicroseconds ||
      !State.Busy.replace(false, true, Acquire))
    return;
  Word Elapsed = microseconds() - State.EpochStart.load(Relaxed);
  if (Elapsed >= EpochMicroseconds) {
    // The first call only starts the clock.
    if (State.CommitsAtStart != 0)
      switchTo(P, afterEpoch(State, (totalCommits(P) - State.CommitsAtStart) *
                                        1024 / Elapsed));
    State.CommitsAtStart = totalCommits(P);
    State.EpochStart.store(microseconds(), Relaxed);
  }
  State.Busy.store(false, Release);
}
