#include "search/Driver.h"

#include "support/JsonFile.h"
#include "support/OutputDirectory.h"

#include "llvm/Support/FileSystem.h"

#include <chrono>
#include <cmath>
#include <condition_variable>
#include <deque>
#include <sys/resource.h>
#include <thread>

using namespace tmlower;
using Clock = std::chrono::steady_clock;

static double secondsSince(Clock::time_point Then) {
  return std::chrono::duration<double>(Clock::now() - Then).count();
}

static size_t peakMemoryMiB() {
  rusage Usage;
  getrusage(RUSAGE_SELF, &Usage);
  return Usage.ru_maxrss / 1024;
}

const char *tmlower::reasonToStop(const SearchOptions &Options,
                                  double Seconds) {
  if (Options.Stop && *Options.Stop)
    return "interrupted";
  if (Options.TimeoutSeconds > 0 && Seconds > Options.TimeoutSeconds)
    return "out of time";
  if (Options.MemoryMiB > 0 && peakMemoryMiB() > Options.MemoryMiB)
    return "out of memory";
  return nullptr;
}

namespace {
class Driver {
public:
  Driver(const Problem &Asked, const SearchOptions &Options)
      : Asked(Asked), Options(Options) {
    State.Fingerprint = fingerprintOf(Asked);
    State.Part = Options.Part;
    if (Options.Resume && llvm::sys::fs::exists(Options.CheckpointFile))
      resume();
  }

  SearchResult run() {
    save();
    while (State.Finished < Options.Events && !Found && StopReason.empty())
      searchNextSize();
    save();
    if (Failure)
      std::rethrow_exception(Failure);
    SearchResult Result{SearchResult::Finished,
                        std::min(State.Finished, Options.Events),
                        Found,
                        StopReason,
                        State,
                        secondsSince(Started)};
    if (Found) {
      Result.Is = SearchResult::Counterexample;
      ++Result.Events;
    } else if (State.Finished < Options.Events) {
      Result.Is = SearchResult::Unknown;
    }
    return Result;
  }

private:
  struct Worker {
    smt::Cancellation Cancel;
    size_t Current = 0;
    std::thread Thread;
  };

  void resume() {
    const std::string &File = Options.CheckpointFile;
    SearchState Saved = SearchState::fromJson(readJsonFile(File), File);
    if (Saved.Fingerprint != State.Fingerprint || Saved.Part != State.Part)
      throw InputError({File, 1, 1},
                       "this checkpoint is of a search with other "
                       "inputs, reductions or shard");
    State = Saved;
    State.Part = Options.Part;
  }

  void save() {
    if (!Options.CheckpointFile.empty())
      saveCheckpoint(State, Options.CheckpointFile);
    LastSaved = Clock::now();
  }

  void searchNextSize() {
    Size = State.Finished + 1;
    SizeStarted = Clock::now();
    Cases = Asked.cases(Size);
    Waiting.clear();
    for (size_t I = Options.Part.Index - 1; I < Cases.size();
         I += Options.Part.Count)
      if (!State.DoneCases.contains(I))
        Waiting.push_back(I);
    DoneBefore = State.DoneCases.size();
    Total = DoneBefore + Waiting.size();
    checkLimits();

    std::deque<Worker> Workers(std::min<size_t>(Options.Jobs, Waiting.size()));
    Running = Workers.size();
    for (Worker &Each : Workers)
      Each.Thread = std::thread([&] { work(Each); });
    supervise(Workers);
    for (Worker &Each : Workers)
      Each.Thread.join();
    if (Found || State.DoneCases.size() < Total)
      return;
    State.Finished = Size;
    State.DoneCases.clear();
    SizeSeconds.push_back(secondsSince(SizeStarted));
  }

  /// The first case with a counterexample wins, however the threads are timed.
  bool isNeeded(size_t Index) const {
    return StopReason.empty() &&
           !(Found && Found->Observable && FoundIn < Index);
  }

  void supervise(std::deque<Worker> &Workers) {
    constexpr auto Tick = std::chrono::milliseconds(50);
    constexpr double SecondsBetweenSaves = 1;
    std::unique_lock Lock(Guard);
    while (!AllIdle.wait_for(Lock, Tick, [&] { return Running == 0; })) {
      checkLimits();
      for (Worker &Each : Workers)
        if (!isNeeded(Each.Current))
          Each.Cancel.cancel();
      if (Options.OnProgress)
        Options.OnProgress(progress());
      try {
        if (secondsSince(LastSaved) > SecondsBetweenSaves)
          save();
      } catch (...) {
        fail();
      }
    }
  }

  void checkLimits() {
    if (const char *Reason = reasonToStop(Options, secondsSince(Started)))
      stop(Reason);
  }

  void stop(const char *Reason) {
    if (StopReason.empty())
      StopReason = Reason;
  }

  void fail() {
    if (!Failure)
      Failure = std::current_exception();
    stop("failed");
  }

  /// Assumes that each size costs as many times more as the last one did.
  Progress progress() const {
    size_t Done = State.DoneCases.size();
    Progress Now{Size, Done, Total, secondsSince(Started), -1};
    if (Done == DoneBefore)
      return Now;
    double PerCase = secondsSince(SizeStarted) / (Done - DoneBefore);
    double Whole = PerCase * Total;
    double Growth = SizeSeconds.empty()
                        ? 10
                        : std::clamp(Whole / SizeSeconds.back(), 2.0, 20.0);
    Now.SecondsLeft = PerCase * (Total - Done);
    for (unsigned Later = Size + 1; Later <= Options.Events; ++Later)
      Now.SecondsLeft += Whole *= Growth;
    return Now;
  }

  void work(Worker &Self) {
    std::unique_lock Lock(Guard);
    while (!Waiting.empty() && isNeeded(Waiting.front())) {
      size_t Index = Self.Current = Waiting.front();
      Waiting.pop_front();
      Self.Cancel.reset();
      try {
        Lock.unlock();
        CaseResult Result = solveCase(Index, Self.Cancel);
        Lock.lock();
        record(Index, Result);
      } catch (...) {
        if (!Lock)
          Lock.lock();
        handleFailure(Index);
      }
    }
    --Running;
    AllIdle.notify_one();
  }

  void handleFailure(size_t Index) {
    try {
      throw;
    } catch (const smt::Interrupted &) {
      if (isNeeded(Index))
        stop("the solver gave up");
    } catch (const std::bad_alloc &) {
      stop("out of memory");
    } catch (...) {
      fail();
    }
  }

  CaseResult solveCase(size_t Index, smt::Cancellation &Cancel) const {
    Query Q(Options.Engine, Cancel);
    CaseResult Result = Asked.solve(Cases[Index], Q);
    if (!Options.DimacsFolder.empty() &&
        (!Result.Found || Result.Found->Observable)) {
      OutputDirectory Folder(Options.DimacsFolder);
      Folder.add(
          "size" + std::to_string(Size) + "-case" + std::to_string(Index) +
              (Result.Found ? ".sat.cnf" : ".unsat.cnf"),
          "c threads " + Cases[Index].Fixed.str() + "\n" + Q.Solver.dimacs());
      Folder.commit();
    }
    return Result;
  }

  void record(size_t Index, CaseResult &Result) {
    for (const GeneratedTest &Each : Result.Tests)
      State.addTest(Each);
    if (!Result.Found) {
      State.DoneCases.insert(Index);
      return;
    }
    if (Found && std::pair(!Found->Observable, FoundIn) <
                     std::pair(!Result.Found->Observable, Index))
      return;
    Found = std::move(Result.Found);
    FoundIn = Index;
  }

  const Problem &Asked;
  const SearchOptions &Options;
  const Clock::time_point Started = Clock::now();
  Clock::time_point SizeStarted, LastSaved;
  std::vector<double> SizeSeconds;
  unsigned Size = 0;
  std::vector<Case> Cases;
  size_t Total = 0, DoneBefore = 0;

  /// Guards all below while workers run.
  std::mutex Guard;
  std::condition_variable AllIdle;
  size_t Running = 0;
  std::deque<size_t> Waiting;
  SearchState State;
  std::optional<Finding> Found;
  size_t FoundIn = 0;
  std::string StopReason;
  std::exception_ptr Failure;
};
} // namespace

SearchResult tmlower::search(const Problem &Asked,
                             const SearchOptions &Options) {
  return Driver(Asked, Options).run();
}
