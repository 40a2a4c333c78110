// A subcommand of tmcheck. Each lives in its own file and registers itself.
#pragma once

#include "llvm/Support/CommandLine.h"

namespace tmlower {

enum ExitCode { Holds, FoundCounterexample, BadInput, Unknown };

/// Give its options llvm::cl::sub(TheCommand). Run may throw InputError.
class Command : public llvm::cl::SubCommand {
public:
  Command(llvm::StringRef Name, llvm::StringRef Summary, ExitCode (*Run)())
      : SubCommand(Name, Summary), Run(Run) {
    all().push_back(this);
  }
  static std::vector<Command *> &all() {
    static std::vector<Command *> Commands;
    return Commands;
  }

  /// What follows "--", for the commands that run a compiler.
  static std::vector<std::string> &compiler() {
    static std::vector<std::string> Words;
    return Words;
  }

  ExitCode (*const Run)();
};

} // namespace tmlower
