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
  if (Found.Is > lift::Extraction::Miscompiled)
    throw InputError(Found.Cause);
  llvm::outs() << Found.Text;
  llvm::outs().flush();
  llvm::errs() << Found.Cause;
  return Found.Is == lift::Extraction::Mapped ? Holds : FoundCounterexample;
}
} // namespace
