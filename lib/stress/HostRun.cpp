#include "stress/HostRun.h"

#include "stress/StressProgram.h"
#include "support/Workspace.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
namespace sys = llvm::sys;

static bool hostRuns(const Architecture *Language) {
  llvm::Triple Host(sys::getProcessTriple());
  return Host.isLittleEndian() &&
         (Language->isSource() || architectureOf(Host) == Language);
}

/// It is in lib/, beside the bin/ that this program is in.
static std::string pluginPath() {
  std::string Self = sys::fs::getMainExecutable(nullptr, nullptr);
  return sys::path::parent_path(sys::path::parent_path(Self)).str() +
         "/lib/tmlower.so";
}

std::map<std::string, uint64_t> stress::runOnHost(const litmus::Test &Run,
                                                  uint64_t Iterations,
                                                  unsigned Seconds) {
  auto Refuse = [&](const std::string &Cause) { Run.Source.fail(0, Cause); };
  const std::string Advice =
      "; --out DIR writes it as a program for a machine that can run it";
  if (!hostRuns(Run.Language))
    Refuse(std::string("this test is for ") + Run.Language->Name +
           ", and this machine is not" + Advice);
  Workspace Files;
  std::string Source = Files.write("test.c", writeStressProgram(Run)),
              Program = Files.path("test");
  std::vector<std::string> Command{"clang-" +
                                       std::to_string(LLVM_VERSION_MAJOR),
                                   "-O2",
                                   "-w",
                                   "-pthread",
                                   Source,
                                   "-o",
                                   Program,
                                   "-latomic"};
  if (Run.Language->isSource() && Run.hasTransactions())
    Command.push_back("-fplugin=" + pluginPath());
  if (Workspace::Exit Compiled = Files.run(Command); Compiled.Status != 0)
    Refuse("this test does not compile:\n" + Compiled.Errors);

  Workspace::Exit Ran =
      Files.run({Program, std::to_string(Iterations)}, Seconds);
  if (Ran.TimedOut)
    throw std::runtime_error(Ran.Cause);
  if (Ran.Status == NeedsHardware)
    Refuse("this test needs hardware transactional memory, and this processor "
           "has none" +
           Advice);
  if (Ran.Status != 0)
    Refuse("the test's program failed: " + Ran.Cause);
  std::map<std::string, uint64_t> Seen;
  for (llvm::StringRef Line : llvm::split(Ran.Output, '\n'))
    if (uint64_t Times; !Line.consumeInteger(10, Times))
      Seen[Line.trim().str()] = Times;
  return Seen;
}
