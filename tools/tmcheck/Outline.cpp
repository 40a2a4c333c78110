// tmcheck outline
#include "Command.h"
#include "operational/Tms2Machine.h"

using namespace tmlower;
namespace cl = llvm::cl;

namespace {
ExitCode checkOutline();

Command Outline("outline",
                "Check a client's proof outline in every state of TMS2-RA",
                checkOutline);
cl::opt<std::string> File(cl::Positional, cl::Required, cl::sub(Outline),
                          cl::desc("<test.litmus>"));

ExitCode checkOutline() {
  litmus::Test Run = litmus::parseTest(SourceText::read(File));
  operational::Exploration Found = operational::exploreTms2(Run);
  if (Found.NumAssertions == 0)
    Run.Source.fail(0, "this test has no outline(...) to check");
  if (Found.Refutation.empty()) {
    llvm::outs() << (Found.Complete ? "holds: " : "unknown: too many states; ")
                 << Found.NumAssertions << " assertions in " << Found.NumStates
                 << " states\n";
    return Found.Complete ? Holds : Unknown;
  }
  llvm::outs() << "counterexample: the assertion at "
               << Run.Source.position(Found.Refutation.back().second).str()
               << " is false after these steps\n";
  Found.Refutation.pop_back();
  Found.Refutation.erase(llvm::unique(Found.Refutation),
                         Found.Refutation.end());
  for (auto [Thread, Offset] : Found.Refutation) {
    llvm::StringRef Statement =
        llvm::StringRef(Run.Source.text()).substr(Offset).split('\n').first;
    if (!Statement.starts_with("outline"))
      llvm::outs() << "  P" << Thread << ", line "
                   << Run.Source.position(Offset).Line << ": " << Statement
                   << "\n";
  }
  return FoundCounterexample;
}
} // namespace
