// tmcheck run
#include "Command.h"
#include "litmus/HerdFormat.h"
#include "native/HostRun.h"
#include "native/StressProgram.h"
#include "report/Dot.h"
#include "report/Summary.h"
#include "support/OutputDirectory.h"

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
cl::opt<std::string>
    ModelFlag("model", cl::sub(RunCommand), cl::value_desc("MODEL"),
              cl::desc("The model (default: that of the test's language)"));
cl::opt<unsigned>
    Unroll("unroll", cl::sub(RunCommand), cl::init(2), cl::value_desc("N"),
           cl::desc("Take each backward branch at most N times (default: 2)"));
cl::opt<bool> Json("json", cl::sub(RunCommand),
                   cl::desc("Print the results as JSON"));
cl::opt<std::string> Out(
    "out", cl::sub(RunCommand), cl::value_desc("DIR"),
    cl::desc(
        "Draw each witness in DIR; with --native, write each program there"));
cl::opt<double> Timeout("timeout", cl::sub(RunCommand),
                        cl::value_desc("SECONDS"),
                        cl::desc("Give up after this long"));
cl::opt<unsigned> Jobs("jobs", cl::sub(RunCommand), cl::value_desc("N"),
                       cl::desc("Use N threads (default: all cores)"));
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
};

class ModelChoice {
public:
  ModelChoice() {
    if (ModelFlag.getNumOccurrences())
      load(ModelFlag);
  }

  const cat::Model &forTest(const Test &Run) {
    constexpr const char *Defaults[][2] = {{"rc11", "cpp-tm"},
                                           {"x86", "x86-tm"},
                                           {"power", "power-tm"},
                                           {"armv8", "armv8-tm"}};
    return load(ModelFlag.getNumOccurrences()
                    ? ModelFlag.getValue()
                    : Defaults[int(Run.Language)][Run.hasTransactions()]);
  }

private:
  const cat::Model &load(const std::string &Name) {
    std::lock_guard Lock(Guard);
    auto Known = Loaded.find(Name);
    return Known != Loaded.end()
               ? Known->second
               : Loaded.emplace(Name, cat::loadModel(Name)).first->second;
  }

  std::mutex Guard;
  std::map<std::string, cat::Model> Loaded;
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
  std::string Dot = writeDot({{{Run.Name, &*Found.Witness}}});
  Result.Files.emplace_back(".dot", Dot);
  if (std::optional<std::string> Svg = renderSvg(Dot))
    Result.Files.emplace_back(".svg", *Svg);
}

void reportNativeRun(const Test &Run, const cat::Model &M,
                     const Outcomes &Found, Report &Result) {
  Result.Files.emplace_back(".c", native::writeStressProgram(Run));
  std::set<std::string> Allowed;
  for (const std::vector<Value> &State : Found.States)
    Allowed.insert(showState(Run, State));
  std::map<std::string, uint64_t> Seen =
      native::runOnHost(Run, Iterations, std::ceil(Timeout));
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

void runOne(const std::string &File, ModelChoice &Models,
            const RunOptions &Options, Report &Result) {
  Result.Fields["file"] = jsonText(File);
  Test Run = parseTest(SourceText::read(File));
  const cat::Model &M = Models.forTest(Run);
  Result.Fields["test"] = Run.Name;
  Result.Fields["model"] = jsonText(M.Name);
  if (Native)
    Run.Filter = {};
  Outcomes Found = enumerate(Run, M, Options);
  if (Found.TimedOut) {
    Result.Code = Unknown;
    Result.Error = File + ": unknown: out of time";
    return;
  }
  Result.Fields["race"] = Found.Racy;
  Result.Fields["loop_cut"] = Found.CutALoop;
  if (Found.CutALoop)
    Result.Error =
        llvm::formatv("{0}: warning: a loop was cut after {1} turns, so states "
                      "may be missing; see --unroll",
                      File, Unroll);
  Native ? reportNativeRun(Run, M, Found, Result)
         : reportModelRun(Run, Found, Result);
}

std::vector<Report> runAll() {
  ModelChoice Models;
  RunOptions Options{Unroll};
  if (Timeout > 0)
    Options.Deadline =
        std::chrono::steady_clock::now() +
        std::chrono::milliseconds(int64_t(std::min(Timeout * 1e3, 1e12)));
  std::vector<Report> Reports(Files.size());
  // Native runs must have the cores to themselves.
  llvm::DefaultThreadPool Pool(
      llvm::hardware_concurrency(Native ? 1 : Jobs.getValue()));
  for (size_t I = 0; I < Files.size(); ++I)
    Pool.async([&, I] {
      try {
        runOne(Files[I], Models, Options, Reports[I]);
      } catch (const std::exception &Failure) {
        Reports[I].Code =
            dynamic_cast<const InputError *>(&Failure) ? BadInput : Unknown;
        Reports[I].Error = Failure.what();
      }
    });
  Pool.wait();
  return Reports;
}

ExitCode runTests() {
  std::optional<OutputDirectory> Folder;
  if (Out.getNumOccurrences())
    Folder.emplace(Out);
  ExitCode Worst = Holds;
  json::Array All;
  std::map<std::string, unsigned> NameCounts;
  for (Report &Each : runAll()) {
    Worst = Worst == BadInput || Each.Code == BadInput
                ? BadInput
                : std::max(Worst, Each.Code);
    if (!Json)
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
  if (Json)
    llvm::outs() << llvm::formatv(
        "{0:2}\n",
        json::Value(json::Object{{"format", 1}, {"results", std::move(All)}}));
  if (Folder)
    Folder->commit();
  return Worst;
}
} // namespace
