// tmcheck extract
#include "lift/Extract.h"
#include "Command.h"

using namespace tmlower;

static ExitCode printMapping() {
  llvm::outs() << lift::extractMapping(Command::compiler());
  return Holds;
}

static Command Extract("extract",
                       "Print the mapping that '-- COMPILER FLAGS...' emits",
                       printMapping);
