// tmcheck compilers
#include "SearchFlags.h"
#include "lift/Extract.h"
#include "report/CompilerTable.h"

#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
namespace cl = llvm::cl;

namespace {
ExitCode checkCompilers();

Command Compilers(
    "compilers",
    "Check every width of each '-- COMPILER FLAGS...', alone and mixed",
    checkCompilers);
CommonFlags Common(Compilers);
EventsFlag Events(Compilers, 6);
cl::list<unsigned> Bits("bits", cl::sub(Compilers), cl::CommaSeparated,
                        cl::value_desc("N,..."), cl::desc("Only these widths"));
cl::opt<std::string>
    Out("out", cl::sub(Compilers), cl::value_desc("DIR"),
        cl::desc("Write the mappings and the failing tests to DIR"));

std::vector<std::vector<std::string>> commands() {
  std::vector<std::vector<std::string>> All(1);
  for (const std::string &Word : Command::compiler())
    if (Word == "--")
      All.emplace_back();
    else
      All.back().push_back(Word);
  return All;
}

ExitCode checkCompilers() {
  SearchOptions Options;
  Events.applyTo(Options);
  Options.Jobs = Common.jobs();
  Options.TimeoutSeconds = Common.timeoutSeconds();
  std::optional<OutputDirectory> Folder;
  if (Out.getNumOccurrences())
    Folder.emplace(Out);
  std::vector<unsigned> Widths = Bits;
  if (Widths.empty())
    llvm::append_range(Widths, lift::AtomicWidths);

  CompilerTable Table(commands(), Widths, Options);
  if (Common.json())
    llvm::outs() << llvm::formatv("{0:2}\n", llvm::json::Value(Table.json()));
  else
    llvm::outs() << Table.text();
  if (Folder) {
    Table.addFiles(*Folder);
    Folder->commit();
  }
  bool LacksAnswer =
      Table.has("library") &&
      (!Bits.empty() || !(Table.has("holds") || Table.has("proved")));
  return Table.has("counterexample")           ? FoundCounterexample
         : Table.has("unknown") || LacksAnswer ? Unknown
                                               : Holds;
}
} // namespace
