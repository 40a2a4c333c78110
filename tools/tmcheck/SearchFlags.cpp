#include "SearchFlags.h"

#include "ProgressLine.h"
#include "report/Files.h"
#include "report/Summary.h"
#include "support/JsonFile.h"
#include "unbounded/Decide.h"

#include "llvm/Support/FileSystem.h"

#include <csignal>
#include <unistd.h>

using namespace tmlower;
namespace cl = llvm::cl;

SearchFlags::SearchFlags(Command &Owner, unsigned DefaultEvents)
    : Common(Owner), Events(Owner, DefaultEvents),
      Memory("memory", cl::sub(Owner), cl::value_desc("MiB"),
             cl::desc("Give up with 'unknown' past this much memory")),
      Plain("plain", cl::sub(Owner),
            cl::desc("Use the plain encoding, with no speed-ups")),
      Resume("resume", cl::sub(Owner),
             cl::desc("Go on from the --checkpoint file, if it exists")),
      Out("out", cl::sub(Owner), cl::value_desc("DIR"),
          cl::desc("Write litmus tests, pictures and a report to DIR")),
      ShardText("shard", cl::sub(Owner), cl::value_desc("I/N"),
                cl::desc("Do only the Ith of N parts, from 1/N to N/N")),
      Checkpoint("checkpoint", cl::sub(Owner), cl::value_desc("FILE"),
                 cl::desc("Keep saving the search's progress in FILE")),
      Dimacs("emit-dimacs", cl::sub(Owner), cl::value_desc("DIR"),
             cl::desc("Write each case's formula to DIR, for another solver")),
      Solver(
          "solver", cl::sub(Owner), cl::desc("The SAT solver"),
          cl::init(smt::Engine::Z3),
          cl::values(clEnumValN(smt::Engine::Z3, "z3", "Z3 (the default)"),
                     clEnumValN(smt::Engine::CaDiCaL, "cadical", "CaDiCaL"))),
      NoReduce("no-reduce", cl::sub(Owner), cl::value_desc("NAME,..."),
               cl::CommaSeparated, cl::desc("Turn these reductions off")) {}

Reductions SearchFlags::reductions() const {
  Reductions Use = Plain ? Reductions::plain() : Reductions();
  for (const std::string &Name : NoReduce)
    Use.turnOff(Name);
  return Use;
}

static Shard parseShard(llvm::StringRef Text) {
  Shard Part;
  auto [Index, Count] = Text.split('/');
  if (Index.getAsInteger(10, Part.Index) ||
      Count.getAsInteger(10, Part.Count) || Part.Index == 0 ||
      Part.Index > Part.Count)
    throw InputError("--shard takes I/N, with I from 1 to N");
  Part.Asked = true;
  return Part;
}

static const std::atomic<bool> *stopOnSignal() {
  static std::atomic<bool> Stop;
  struct sigaction Action = {};
  // Supervisors often send a signal twice, but an impatient user takes longer.
  Action.sa_handler = [](int) {
    constexpr time_t Patience = 2;
    static std::atomic<time_t> First;
    if (!Stop.exchange(true))
      First = time(nullptr);
    else if (time(nullptr) - First >= Patience)
      _exit(Unknown);
  };
  Action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &Action, nullptr);
  sigaction(SIGTERM, &Action, nullptr);
  return &Stop;
}

SearchOptions SearchFlags::options() const {
  if (Resume && Checkpoint.empty())
    throw InputError("--resume needs --checkpoint FILE");
  SearchOptions Made{
      .Jobs = Common.jobs(),
      .TimeoutSeconds = Common.timeoutSeconds(),
      .MemoryMiB = Memory,
      .Engine = Solver,
      .Part = ShardText.getNumOccurrences() ? parseShard(ShardText) : Shard(),
      .CheckpointFile = Checkpoint,
      .DimacsFolder = Dimacs,
      .Resume = Resume,
      .Stop = stopOnSignal(),
      .OnProgress = {}};
  Events.applyTo(Made);
  for (const cl::opt<std::string> *Each : {&ShardText, &Checkpoint, &Dimacs})
    if (Made.EverySize && Each->getNumOccurrences())
      throw InputError("--" + Each->ArgStr.str() +
                       " is for a bounded search, not '--events all'");
  return Made;
}

bool SearchFlags::resumes(const Problem &Asked) const {
  return llvm::sys::fs::exists(Checkpoint) &&
         SearchState::fromJson(readJsonFile(Checkpoint), Checkpoint)
                 .Fingerprint == fingerprintOf(Asked);
}

ExitCode SearchFlags::run(const Problem &Asked, const Epilogue &Then) const {
  SearchOptions Options = options();
  // Fail now, not after hours of searching.
  std::optional<OutputDirectory> Folder;
  if (Out.getNumOccurrences())
    Folder.emplace(Out);
  SearchResult Result = [&] {
    ProgressLine Line;
    Options.OnProgress = [&](const Progress &Now) { Line.show(Now); };
    return decide(Asked, Options);
  }();
  llvm::json::Object Summary = summarise(Asked, Result);
  if (Then)
    Then(Result, Summary);
  ExitCode Code = printSummary(Summary, Common.json());
  if (Folder)
    writeResultFiles(*Folder, Summary, Result.Found ? &*Result.Found : nullptr,
                     Result.State);
  return Code;
}

ExitCode tmlower::printSummary(const llvm::json::Object &Summary, bool AsJson) {
  if (AsJson)
    llvm::outs() << llvm::formatv(
        "{0:2}\n", llvm::json::Value(llvm::json::Object(Summary)));
  else if (auto Advice = Summary.getString("suggestion_text"))
    llvm::outs() << summaryText(Summary) << "\n" << *Advice;
  else
    llvm::outs() << summaryText(Summary);
  auto Verdict = Summary.getString("verdict");
  return Verdict == "counterexample" ? FoundCounterexample
         : Verdict == "unknown"      ? Unknown
                                     : Holds;
}
