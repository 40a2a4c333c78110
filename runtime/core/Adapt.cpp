#include "runtime/core/State.h"

using namespace tmlower::runtime;

namespace {
struct Candidate {
  Method Runs;
  bool IsPatient;
};
} // namespace

static constexpr Candidate Candidates[] = {{Method::Lock, true},
                                           {Method::Lock, false},
                                           {Method::RwLock, false},
                                           {Method::Orec, false}};
static constexpr Word NumCandidates = sizeof Candidates / sizeof *Candidates;
static_assert(sizeof Tuning::Scores == NumCandidates * sizeof(Word));
static constexpr Word EpochMicroseconds = 300;
/// Epochs between trials. It grows for as long as the winner stays the same.
static constexpr Word ShortestRest = 16, LongestRest = 512, Growth = 3;

static Word microseconds() { return nanoseconds() / 1000; }

static Word totalCommits(const Process &P) {
  Word Total = 0;
  P.forEachThread(
      [&](Thread &Each) { Total += Each.Stats.TotalCommits.load(Relaxed); });
  return Total;
}

/// The first epochs of a round are its trials, and the rest go to the winner.
static Word afterEpoch(Tuning &State, Word Rate) {
  if (State.Epoch < NumCandidates) {
    // One epoch is a noisy measure, so the last round counts for a third.
    Word &Score = State.Scores[State.Epoch];
    Score = Score ? (Score + 2 * Rate) / 3 : Rate;
  }
  if (++State.Epoch == NumCandidates) {
    Word Previous = State.Best;
    for (Word Each = 0; Each < NumCandidates; ++Each)
      if (State.Scores[Each] > State.Scores[State.Best])
        State.Best = Each;
    State.Rest = State.Best != Previous || State.Rest == 0 ? ShortestRest
                 : Growth * State.Rest < LongestRest       ? Growth * State.Rest
                                                           : LongestRest;
  }
  if (State.Epoch >= NumCandidates + State.Rest)
    State.Epoch = 0;
  return State.Epoch < NumCandidates ? State.Epoch : State.Best;
}

static void use(Thread &T, const Candidate &Next) {
  if (T.Shared->Lock.IsPatient.load(Relaxed) != Next.IsPatient)
    T.Shared->Lock.IsPatient.store(Next.IsPatient, Relaxed);
  switchMethod(T, Next.Runs);
}

/// Reading the clock costs as much as several short blocks.
static bool isEpochOver(Thread &T) {
  constexpr Word MostSkipped = 15;
  Word Now = microseconds();
  bool LooksOften = Now - T.Looks.Last < EpochMicroseconds / 16;
  T.Looks.Skipped = T.Looks.ToSkip =
      LooksOften ? (2 * T.Looks.Skipped + 1) & MostSkipped
                 : T.Looks.Skipped / 2;
  T.Looks.Last = Now;
  return Now - T.Shared->Tuned.EpochStart.load(Relaxed) >= EpochMicroseconds;
}

[[gnu::noinline]] void tmlower::runtime::adapt(Thread &T) {
  Process &P = *T.Shared;
  Tuning &State = P.Tuned;
  if (T.Looks.ToSkip) {
    --T.Looks.ToSkip;
    return;
  }
  // Nothing beats the lock for one thread.
  if (!P.Threads.load(Acquire)->Entry.Next || !isEpochOver(T) ||
      !State.Busy.replace(false, true, Acquire))
    return;
  Word Elapsed = microseconds() - State.EpochStart.load(Relaxed);
  if (Elapsed >= EpochMicroseconds) {
    // The first call only starts the clock.
    Word Rate = (totalCommits(P) - State.CommitsAtStart) * 1024 / Elapsed;
    use(T, Candidates[State.CommitsAtStart ? afterEpoch(State, Rate) : 0]);
    State.CommitsAtStart = totalCommits(P);
    State.EpochStart.store(microseconds(), Relaxed);
  }
  State.Busy.store(false, Release);
}
