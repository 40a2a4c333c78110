// tmcheck extract
#include "lift/Extract.h"
#include "Command.h"

using namespace tmlower;
namespace cl = llvm::cl;

namespace {
ExitCode printMapping();

Command Extract("extract",
                "Print the mapping that '-- COMPILER FLAGS...' emits",
                printMapping);
cl::opt<unsigned> Bits("bits", cl::sub(Extract), cl::init(32),
                       cl::value_desc("N"),
                       cl::desc("For atomics of 8, 16, 32, 64 or 128 bits"));

ExitCode printMapping() {
  lift::Extraction Found = lift::extractMapping(Command::compiler(), Bits);
  bool IsFaulty = Found.Is == lift::Extraction::Miscompiled;
  if (Found.Text.empty() && !IsFaulty)
    throw InputError(Found.Cause);
  llvm::outs() << Found.Text;
  llvm::outs().flush();
  if (Found.Is == lift::Extraction::Unreadable)
    llvm::errs() << "tmcheck: warning: compare-exchange is left out where it "
                    "cannot be read: "
                 << Found.Cause << "\n";
  else
    llvm::errs() << Found.Cause;
  return IsFaulty ? FoundCounterexample : Holds;
}
} // namespace
