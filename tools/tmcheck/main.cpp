// Picks the subcommand, and turns every failure into its exit code.
#include "Command.h"
#include "support/Error.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

using namespace tmlower;

static void printUsage(llvm::raw_ostream &OS) {
  OS << "usage: tmcheck COMMAND [OPTION...]\n\n";
  for (const Command *Each : Command::all())
    OS << "  " << llvm::left_justify(Each->getName(), 11)
       << Each->getDescription() << "\n";
  OS << "\n'tmcheck COMMAND --help' lists a command's options.\n";
}

static ExitCode dispatch(int Argc, char **Argv) {
  if (Argc < 2) {
    printUsage(llvm::errs());
    return BadInput;
  }
  std::string Name = Argv[1];
  if (Name == "--help" || Name == "-h" || Name == "help") {
    printUsage(llvm::outs());
    return Holds;
  }
  if (Name == "--version") {
    llvm::outs() << "tmcheck " TMLOWER_VERSION "\n";
    return Holds;
  }
  // LLVM's own options would otherwise be accepted by every subcommand.
  llvm::SmallVector<llvm::cl::Option *> Foreign;
  for (auto &Entry : llvm::cl::getRegisteredOptions())
    if (!Entry.second->Subs.contains(&llvm::cl::SubCommand::getAll()))
      Foreign.push_back(Entry.second);
  for (llvm::cl::Option *Each : Foreign)
    Each->removeArgument();

  char **End = Argv + Argc,
       **Dashes = std::find(Argv, End, std::string_view("--"));
  if (Dashes != End &&
      (Name == "extract" || Name == "compilers" ||
       std::find(Argv, Dashes, std::string_view("--compile")) != Dashes)) {
    Command::compiler().assign(Dashes + 1, End);
    Argc = Dashes - Argv;
  }

  std::vector<std::string> Names;
  for (const Command *Each : Command::all()) {
    if (Each->getName() == Name)
      return llvm::cl::ParseCommandLineOptions(Argc, Argv, "", &llvm::errs())
                 ? Each->Run()
                 : BadInput;
    Names.push_back(Each->getName().str());
  }
  throw InputError(unknownName("command", Name, Names));
}

static ExitCode dispatchAndReport(int Argc, char **Argv) {
  try {
    return dispatch(Argc, Argv);
  } catch (const InputError &Error) {
    llvm::outs().flush();
    llvm::errs() << Error.what() << "\n";
    return BadInput;
  } catch (const std::bad_alloc &) {
    llvm::errs() << "tmcheck: error: out of memory\n";
  } catch (const std::exception &Error) {
    llvm::errs() << "tmcheck: internal error: " << Error.what() << "\n";
  }
  return Unknown;
}

int main(int Argc, char **Argv) {
  llvm::sort(Command::all(),
             [](auto *A, auto *B) { return A->getName() < B->getName(); });
  ExitCode Code = dispatchAndReport(Argc, Argv);
  llvm::outs().flush();
  if (llvm::outs().has_error()) {
    llvm::errs() << "tmcheck: error: cannot write the output: "
                 << llvm::outs().error().message() << "\n";
    llvm::outs().clear_error();
    return BadInput;
  }
  return Code;
}
