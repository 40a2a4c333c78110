// tmcheck run
#include "CommonFlags.h"
#include "ModelChoice.h"
#include "arch/described/UserArchitecture.h"
#include "lift/CompiledTest.h"
#include "litmus/HerdFormat.h"
#include "operational/RollBack.h"
#include "picture/Dot.h"
#include "picture/Svg.h"
#include "report/Drawings.h"
#include "report/Summary.h"
#include "report/Text.h"
#include "stress/HostRun.h"
#include "stress/StressProgram.h"
#include "support/OutputDirectory.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/ThreadPool.h"

using namespace tmlower;
using namespace tmlower::litmus;
namespace cl = llvm::cl;
namespace json = llvm::json;

namespace {
ExitCode runTests();

Command RunCommand("run", "Run litmus tests under a model, or on this machine",
                   runTests);
cl::list<std::string> Files(cl::Positional, cl::OneOrMore, cl::sub(RunCommand),
                            cl::desc("<test.litmus>..."));
cl::list<std::string>
    ModelNames("model", cl::sub(RunCommand), cl::value_desc("MODEL,..."),
               cl::CommaSeparated,
               cl::desc("The model (default: that of the test's language); "
                        "several give a table"));
cl::opt<std::string>
    Described("arch", cl::sub(RunCommand), cl::value_desc("FILE"),
              cl::desc("The tests' architecture, if they cannot find it"));
cl::opt<bool>
    Compile("compile", cl::sub(RunCommand),
            cl::desc("Check what '-- COMPILER FLAGS...' makes of a C test"));
cl::opt<bool> RollBack(
    "roll-back", cl::sub(RunCommand),
    cl::desc(
        "For a forbidden outcome, list the minimal sets of loads to undo"));
cl::opt<unsigned> Unroll(
    "unroll", cl::sub(RunCommand), cl::init(2), cl::value_desc("N"),
    cl::desc("Cut a loop that might not end after N turns (default: 2)"));
CommonFlags Common(RunCommand);
cl::opt<std::string> Out(
    "out", cl::sub(RunCommand), cl::value_desc("DIR"),
    cl::desc(
        "Draw each witness in DIR; with --native, write each program there"));
cl::opt<bool>
    Native("native", cl::sub(RunCommand),
           cl::desc("Run on this machine, and flag what the model forbids"));
cl::opt<uint64_t> Iterations("iterations", cl::sub(RunCommand),
                             cl::init(200'000), cl::value_desc("N"),
                             cl::desc("How often --native runs each test"));

struct Report {
  ExitCode Code = Holds;
  std::string Text, Error;
  json::Object Fields;
  std::vector<std::pair<std::string, std::string>> Files;

  void warn(const Test &Run, const std::string &Cause) {
    Error +=
        (Error.empty() ? "" : "\n") + Run.Source.name() + ": warning: " + Cause;
  }
};

void reportModelRun(const Test &Run, const Outcomes &Found, Report &Result) {
  Result.Text = herdReport(Run, Found);
  json::Array States;
  for (const std::vector<Value> &State : Found.States)
    States.push_back(showState(Run, State));
  Result.Fields["states"] = std::move(States);
  Result.Fields["observation"] = observation(Found);
  Result.Fields["ok"] = claimHolds(Run, Found);
  Result.Fields["flags"] = json::Array(Found.Flags);
  if (!Found.Witness || Out.empty())
    return;
  std::string Dot = picture::writeDot(drawingOf(Run.Name, *Found.Witness));
  Result.Files.emplace_back(".dot", Dot);
  if (std::optional<std::string> Svg = picture::renderSvg(Dot))
    Result.Files.emplace_back(".svg", *Svg);
}

void reportNativeRun(const Test &Run, const cat::Model &M,
                     const Outcomes &Found, Report &Result) {
  if (Run.Language->File)
    Run.Source.fail(0, "no machine runs the tests of a user's architecture");
  Result.Files.emplace_back(".c", stress::writeStressProgram(Run));
  std::set<std::string> Allowed;
  for (const std::vector<Value> &State : Found.States)
    Allowed.insert(showState(Run, State));
  std::map<std::string, uint64_t> Seen =
      stress::runOnHost(Run, Iterations, std::ceil(Common.timeoutSeconds()));
  Result.Text = llvm::formatv(
      "Test {0} on this machine, against {1}\nHistogram ({2} states)\n",
      Run.Name, M.Name, Seen.size());
  json::Array Histogram;
  for (const auto &[State, Times] : Seen) {
    // A race allows anything, and past the bound on loops we do not know.
    bool Forbidden = !Allowed.contains(State) && !Found.Racy && !Found.CutALoop;
    Result.Text += llvm::formatv("{0,-10} {1}{2}\n", Times, State,
                                 Forbidden ? "  FORBIDDEN by " + M.Name
                                 : Allowed.contains(State) ? ""
                                                           : "  not judged");
    Histogram.push_back(json::Object{
        {"state", State}, {"count", Times}, {"forbidden", Forbidden}});
    Result.Code = Forbidden ? FoundCounterexample : Result.Code;
  }
  Result.Text += "\n";
  Result.Fields["histogram"] = std::move(Histogram);
}

/// A compiler may unroll a loop, and so go round it more often than \p Found
/// did.
Outcomes withLongerLoops(const Test &Run, const cat::Model &M, Outcomes Found,
                         RunOptions Options, const Outcomes &Reached) {
  constexpr unsigned Tries = 3;
  auto Limit = std::chrono::steady_clock::now() + std::chrono::seconds(10);
  Options.Deadline = std::min(Options.Deadline.value_or(Limit), Limit);
  for (unsigned Try = 0; Try < Tries && Found.CutALoop && !Found.Racy &&
                         !std::ranges::includes(Found.States, Reached.States);
       ++Try) {
    Options.Unroll = 2 * Options.Unroll + 1;
    try {
      Outcomes Longer = enumerate(Run, M, Options);
      if (Longer.TimedOut)
        break;
      Found = std::move(Longer);
    } catch (const InputError &) {
      // It has grown past a limit, and the verdict stays unknown.
      break;
    }
  }
  return Found;
}

void reportCompiledRun(const Test &Run, const cat::Model &M, Outcomes Found,
                       const RunOptions &Options, Report &Result) {
  RunOptions Lifting = Options;
  Lifting.Unroll = std::max(Options.Unroll, Found.MostTurns);
  auto [Target, Reached] = lift::runCompiled(Run, Command::compiler(), Lifting);
  Found = withLongerLoops(Run, M, std::move(Found), Options, Reached);
  std::vector<std::string> Extra;
  for (const std::vector<Value> &State : Reached.States)
    if (!Found.Racy && !Found.States.contains(State))
      Extra.push_back(showState(Run, State));
  // The source might reach such a state by a longer loop.
  bool Unsure = Reached.TimedOut || (Found.CutALoop && !Extra.empty());
  Result.Code = Unsure ? Unknown : Extra.empty() ? Holds : FoundCounterexample;
  const char *Verdict = Unsure          ? "unknown"
                        : Found.Racy    ? "racy"
                        : Extra.empty() ? "holds"
                                        : "counterexample";
  Result.Text = llvm::formatv(
      "Test {0} compiled for {1}, against {2}: {3}, with {4} of {5} states\n",
      Run.Name, Target->Name, M.Name, Verdict, Reached.States.size(),
      Found.States.size());
  for (const std::string &Each : Extra)
    Result.Text += Each + (Found.CutALoop ? "  not judged\n"
                                          : "  FORBIDDEN by " + M.Name + "\n");
  if (Reached.CutALoop && !Found.CutALoop)
    Result.warn(Run, llvm::formatv("a loop in the compiled code was cut after "
                                   "{0} turns, so states may be missing; see "
                                   "--unroll",
                                   Lifting.Unroll));
  Result.Fields["verdict"] = Verdict;
  Result.Fields["loop_cut"] = Found.CutALoop || Reached.CutALoop;
  Result.Fields["forbidden"] =
      Found.CutALoop ? json::Array() : json::Array(Extra);
  Result.Fields["not_judged"] =
      Found.CutALoop ? json::Array(Extra) : json::Array();
}

void reportRollBack(const cat::Model &M, const Outcomes &Found,
                    Report &Result) {
  if (M.mentions(Base::Fr))
    throw InputError("--roll-back needs a model that orders stores by what "
                     "loads see, such as store-atomicity");
  if (Found.Satisfying > 0 || !Found.Refuted)
    return;
  json::Array Sets;
  Result.Text.pop_back();
  for (const std::vector<unsigned> &Loads :
       operational::minimalRollBacks(M, *Found.Refuted)) {
    std::vector<std::string> Names;
    for (unsigned Each : Loads)
      Names.push_back(llvm::formatv(
          "P{0}:{1}", Found.Refuted->Events[Each].Thread,
          Found.Refuted->LocationNames[Found.Refuted->Events[Each].Location] +
              "=" + Found.Refuted->valueName(Each)));
    Result.Text += "Roll back " + llvm::join(Names, " and ") + "\n";
    Sets.push_back(json::Array(Names));
  }
  Result.Text += "\n";
  Result.Fields["roll_back"] = std::move(Sets);
}

size_t numColumns() { return std::max<size_t>(ModelNames.size(), 1); }

void runOne(const std::string &File, size_t Column, ModelChoice &Models,
            const RunOptions &Options, Report &Result) {
  Result.Fields["file"] = jsonText(File);
  Test Run = parseTest(SourceText::read(File), Models.preferred());
  const cat::Model *Chosen = &Models.forTest(Run, Column);
  Result.Fields["test"] = Run.Name;
  Result.Fields["model"] = jsonText(Chosen->Name);
  if (Native || Compile)
    Run.Filter = {};
  Outcomes Found;
  try {
    Found = enumerate(Run, *Chosen, Options);
  } catch (const MixedSizesError &) {
    if (!ModelNames.empty() || !Run.Language->MixedSizeModel)
      throw;
    Chosen = &Models.load(Run.Language->MixedSizeModel, Run.Language);
    Result.Fields["model"] = Chosen->Name;
    Found = enumerate(Run, *Chosen, Options);
  }
  const cat::Model &M = *Chosen;
  if (Found.TimedOut) {
    Result.Code = Unknown;
    Result.Error = File + ": unknown: out of time";
    return;
  }
  Result.Fields["race"] = Found.Racy;
  Result.Fields["loop_cut"] = Found.CutALoop;
  if (Found.CutALoop)
    Result.warn(Run, llvm::formatv("a loop was cut after {0} turns, so states "
                                   "may be missing; see --unroll",
                                   Unroll));
  for (const std::string &Each : Found.Truncated)
    Result.warn(Run, Each +
                         " is shown as an int, and can hold more; declare it "
                         "as uint64_t or int64_t in the initial state");
  Compile  ? reportCompiledRun(Run, M, Found, Options, Result)
  : Native ? reportNativeRun(Run, M, Found, Result)
           : reportModelRun(Run, Found, Result);
  if (RollBack)
    reportRollBack(M, Found, Result);
}

std::vector<Report> runAll() {
  ModelChoice Models(
      ModelNames, Files[0],
      Described.empty() ? nullptr : loadArchitecture(Described, {"tmcheck"}));
  RunOptions Options{Unroll, Common.deadline(), /*Prune=*/!RollBack};
  std::vector<Report> Reports(Files.size() * numColumns());
  // Native runs must have the cores to themselves.
  llvm::DefaultThreadPool Pool(
      llvm::hardware_concurrency(Native ? 1 : Common.jobs()));
  for (size_t I = 0; I < Reports.size(); ++I)
    Pool.async([&, I] {
      try {
        runOne(Files[I / numColumns()], I % numColumns(), Models, Options,
               Reports[I]);
      } catch (const InputError &Failure) {
        Reports[I].Code = BadInput;
        Reports[I].Error = Failure.what();
      } catch (const std::exception &Failure) {
        Reports[I].Code = Unknown;
        Reports[I].Error =
            Files[I / numColumns()] + ": unknown: " +
            (dynamic_cast<const std::bad_alloc *>(&Failure) ? "out of memory"
                                                            : Failure.what());
      }
    });
  Pool.wait();
  return Reports;
}

/// One row for each test, and one column for each model.
void printTable(const std::vector<Report> &Reports) {
  std::vector<std::vector<std::string>> Columns{{"test"}};
  for (const std::string &Name : ModelNames)
    Columns.push_back({Name});
  for (auto [Index, Each] : llvm::enumerate(Reports)) {
    if (Index % numColumns() == 0)
      Columns[0].push_back(Each.Fields.getString("test")
                               .value_or(Files[Index / numColumns()])
                               .str());
    Columns[1 + Index % numColumns()].push_back(
        Each.Fields.getString("observation").value_or("error").str() +
        (Each.Fields.getBoolean("race") == true ? ", racy" : ""));
  }
  llvm::outs() << sideBySide(Columns);
}

ExitCode runTests() {
  std::optional<OutputDirectory> Folder;
  if (Out.getNumOccurrences())
    Folder.emplace(Out);
  ExitCode Worst = Holds;
  json::Array All;
  std::map<std::string, unsigned> NameCounts;
  std::vector<Report> Reports = runAll();
  bool AsTable = numColumns() > 1 && !Native && !Compile && !Common.json();
  if (AsTable)
    printTable(Reports);
  for (Report &Each : Reports) {
    Worst = Worst == BadInput || Each.Code == BadInput
                ? BadInput
                : std::max(Worst, Each.Code);
    if (!Common.json() && !AsTable)
      llvm::outs() << Each.Text;
    if (!Each.Error.empty()) {
      llvm::outs().flush();
      llvm::errs() << Each.Error << "\n";
    }
    if (Each.Code >= BadInput)
      Each.Fields["error"] = jsonText(Each.Error);
    std::string Name = Each.Fields.getString("test").value_or("").str();
    if (unsigned Count = ++NameCounts[Name]; Count > 1)
      Name += "-" + std::to_string(Count);
    for (const auto &[Extension, Contents] : Each.Files)
      if (Folder)
        Folder->add(Name + Extension, Contents);
    All.push_back(std::move(Each.Fields));
  }
  if (Common.json())
    llvm::outs() << llvm::formatv(
        "{0:2}\n",
        json::Value(json::Object{{"format", 1}, {"results", std::move(All)}}));
  if (Folder)
    Folder->commit();
  return Worst;
}
} // namespace
