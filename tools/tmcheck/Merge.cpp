// tmcheck merge
#include "search/Merge.h"
#include "SearchFlags.h"
#include "report/Files.h"
#include "report/Summary.h"

#include "llvm/Support/FileSystem.h"

using namespace tmlower;
namespace cl = llvm::cl;

namespace {
ExitCode merge();

Command Merge("merge", "Give the verdict of a search that was run in shards",
              merge);
cl::list<std::string>
    Results(cl::Positional, cl::OneOrMore, cl::sub(Merge),
            cl::desc("<a shard's --json output or --out folder>..."));
cl::opt<bool> Json("json", cl::sub(Merge),
                   cl::desc("Print the result as JSON"));
cl::opt<std::string>
    Out("out", cl::sub(Merge), cl::value_desc("DIR"),
        cl::desc("Write the result, and any generated tests, to DIR"));

ExitCode merge() {
  std::vector<std::string> Files;
  for (const std::string &Each : Results)
    Files.push_back(llvm::sys::fs::is_directory(Each) ? Each + "/result.json"
                                                      : Each);
  auto [Summary, State] = mergeShards(Files);
  if (Summary.get("tests"))
    addTestCounts(Summary, State);
  if (Out.getNumOccurrences()) {
    OutputDirectory Folder(Out);
    writeResultFiles(Folder, Summary, nullptr, State);
  }
  return printSummary(Summary, Json);
}
} // namespace
