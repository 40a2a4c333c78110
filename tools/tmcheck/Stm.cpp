// tmcheck stm
#include "SearchFlags.h"
#include "report/EventText.h"
#include "report/Text.h"
#include "stm/Costs.h"
#include "stm/Refinement.h"
#include "support/Spelling.h"

#include "llvm/Support/ThreadPool.h"

using namespace tmlower;
using namespace tmlower::stm;
namespace cl = llvm::cl;

namespace {
ExitCode checkAlgorithm();

Command Stm("stm", "Check a software TM's own code against its specification",
            checkAlgorithm);
cl::opt<std::string> Algorithm(cl::Positional, cl::Required, cl::sub(Stm),
                               cl::desc("<algorithm>"));
cl::opt<std::string> SpecificationName(
    "model", cl::sub(Stm), cl::value_desc("MODEL"),
    cl::desc("The specification (default: tms2-ra for tml-ra, else cpp-tm)"));
cl::opt<unsigned> Accesses("accesses", cl::sub(Stm), cl::init(2),
                           cl::value_desc("N"),
                           cl::desc("In each block: 1 or 2"));
cl::list<std::string>
    Weaken("weaken", cl::sub(Stm), cl::CommaSeparated,
           cl::value_desc("KIND:WORD,..."),
           cl::desc("Make these accesses relaxed, as in store:clock or fence"));
cl::opt<bool>
    Thorough("thorough", cl::sub(Stm),
             cl::desc("Check blocks of two accesses as fully as those of one"));
cl::opt<bool> Costs("costs", cl::sub(Stm),
                    cl::desc("Count a block's accesses, for 2 to 64 threads"));
CommonFlags Common(Stm);

std::set<std::string> weakenedAccesses() {
  std::vector<std::string> Valid{"fence"};
  for (std::string Kind : {"load:", "store:", "update:"})
    for (const char *Role : {"clock", "lock", "announced", "record", "readers",
                             "method", "x", "y"})
      Valid.push_back(Kind + Role);
  for (const std::string &Each : Weaken)
    if (!llvm::is_contained(Valid, Each))
      throw InputError(unknownName("access", Each, Valid));
  return {Weaken.begin(), Weaken.end()};
}

std::string describe(const Client &Broken, const Violation &Found) {
  const Execution &X = Found.Trace;
  std::vector<std::vector<std::string>> Columns{{"thread 0"}, {"thread 1"}};
  for (unsigned I = 0; I < X.size() && !X.Events[I].is(Tag::Initial); ++I) {
    for (auto &Column : Columns)
      Column.emplace_back();
    Columns[X.Events[I].Thread].back() =
        eventName(X, I) + ": " + describeEvent(X, I) +
        (X.Events[I].is(Tag::Read) ? " from " + eventName(X, X.sourceOf(I))
                                   : "");
  }
  return Broken.str() + "\n" + Found.Cause +
         "\nRC11 allows this run of the runtime:\n\n" + sideBySide(Columns);
}

struct Tally {
  std::mutex Guard;
  uint64_t Executions = 0, Clients = 0;
  /// The text of each violation, by its client's number.
  std::map<size_t, std::string> Violations;
  bool TimedOut = false;
};

void checkAll(const std::vector<Client> &Clients,
              const cat::Model &Specification,
              std::optional<std::chrono::steady_clock::time_point> Deadline,
              Tally &Total) {
  llvm::DefaultThreadPool Pool(llvm::hardware_concurrency(Common.jobs()));
  std::atomic<size_t> Next = 0;
  std::vector<std::exception_ptr> Failures(Pool.getMaxConcurrency());
  for (std::exception_ptr &Failure : Failures)
    Pool.async([&] {
      try {
        RefinementChecker Checker(Algorithm, Specification, weakenedAccesses());
        std::optional<Violation> Found;
        size_t At = 0;
        bool Late = false;
        while (
            !Found && (At = Next++) < Clients.size() &&
            !(Late = Deadline && std::chrono::steady_clock::now() > *Deadline))
          Found = Checker.check(Clients[At], Thorough);
        Next = Clients.size();
        std::lock_guard Lock(Total.Guard);
        Total.Executions += Checker.NumExecutions;
        Total.Clients += Checker.NumRaceFreeClients;
        Total.TimedOut |= Late;
        if (Found)
          Total.Violations[At] = describe(Clients[At], *Found);
      } catch (...) {
        Failure = std::current_exception();
      }
    });
  Pool.wait();
  for (const std::exception_ptr &Failure : Failures)
    if (Failure)
      std::rethrow_exception(Failure);
}

ExitCode printCosts() {
  constexpr unsigned MostThreads = 64;
  struct Column {
    const char *Name;
    Workload Work;
    bool HasProcessorClock;
  };
  constexpr Column Columns[] = {
      {"reader", Workload::Reader, true},
      {"writer", Workload::Writer, true},
      {"writer-with-counter", Workload::Writer, false}};
  llvm::json::Array Counts;
  std::vector<std::vector<std::string>> Table{{"threads"}};
  for (unsigned Threads = 2; Threads <= MostThreads; Threads *= 2)
    Table[0].push_back(std::to_string(Threads));
  for (auto [Name, Work, HasClock] : Columns) {
    Table.push_back({Name});
    for (unsigned Threads = 2; Threads <= MostThreads; Threads *= 2) {
      auto [Steps, Lines] = countCost(Algorithm, Work, Threads, HasClock);
      Table.back().push_back(std::to_string(Steps) + ", " +
                             std::to_string(Lines));
      Counts.push_back(llvm::json::Object{{"block", Name},
                                          {"threads", Threads},
                                          {"steps", Steps},
                                          {"shared_lines_written", Lines}});
    }
  }
  if (Common.json())
    llvm::outs() << llvm::json::Value(llvm::json::Object{
                        {"format", 1}, {"costs", std::move(Counts)}})
                 << "\n";
  else
    llvm::outs()
        << "Steps of one block, and shared cache lines that it writes:\n"
        << sideBySide(Table);
  return ExitCode::Holds;
}

ExitCode checkAlgorithm() {
  requireMethod(Algorithm);
  if (Costs)
    return printCosts();
  if (Accesses < 1 || Accesses > 2)
    throw InputError("--accesses must be 1 or 2");
  cat::Model Specification =
      cat::loadModel(!SpecificationName.empty() ? SpecificationName.getValue()
                     : Algorithm == "tml-ra"    ? "tms2-ra"
                                                : "cpp-tm");
  auto Deadline = Common.deadline();
  Tally Total;
  unsigned Size = 0;
  while (Size < Accesses && Total.Violations.empty() && !Total.TimedOut)
    checkAll(allClients(++Size, Specification.Name != "tms2-ra",
                        methodsAfter(Algorithm)),
             Specification, Deadline, Total);
  bool Unfinished = Total.TimedOut && Total.Violations.empty();
  if (Total.Clients == 0 && !Unfinished)
    throw InputError("every client races under '" + Specification.Name +
                     "', so the check would be vacuous");
  Size -= Unfinished;
  llvm::json::Object Summary{
      {"format", 1},
      {"search", Algorithm + " against " + Specification.Name + ", with " +
                     std::to_string(Total.Clients) + " race-free clients in " +
                     std::to_string(Total.Executions) + " runs"},
      {"verdict", !Total.Violations.empty() ? "counterexample"
                  : Unfinished              ? "unknown"
                                            : "holds"},
      {"events", Size == 0 ? 0 : 2 * (Size + 1)}};
  if (Unfinished)
    Summary["reason"] = "out of time";
  if (!Total.Violations.empty())
    Summary["counterexample"] = llvm::json::Object{
        {"kind", "client"}, {"text", Total.Violations.begin()->second}};
  return printSummary(Summary, Common.json());
}
} // namespace
