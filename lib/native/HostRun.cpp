#include "native/HostRun.h"

#include "native/StressProgram.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
namespace sys = llvm::sys;

static bool hostRuns(Arch Language) {
  llvm::Triple Host(sys::getProcessTriple());
  const bool Runs[] = {true, Host.isX86(), Host.isPPC64(), Host.isAArch64()};
  return Runs[int(Language)];
}

/// It is in lib/, beside the bin/ that this program is in.
static std::string pluginPath() {
  std::string Self = sys::fs::getMainExecutable(nullptr, nullptr);
  return sys::path::parent_path(sys::path::parent_path(Self)).str() +
         "/lib/tmlower.so";
}

std::map<std::string, uint64_t> native::runOnHost(const litmus::Test &Run,
                                                  uint64_t Iterations,
                                                  unsigned Seconds) {
  auto Refuse = [&](const std::string &Cause) { Run.Source.fail(0, Cause); };
  const std::string Advice =
      "; --out DIR writes it as a program for a machine that can run it";
  if (!hostRuns(Run.Language))
    Refuse(std::string("this test is for ") + archName(Run.Language) +
           ", and this machine is not" + Advice);
  auto Compiler = sys::findProgramByName("clang-19");
  llvm::SmallString<64> Folder;
  if (!Compiler || sys::fs::createUniqueDirectory("tmcheck", Folder))
    Refuse("--native needs clang-19 on the PATH, and a temporary folder");
  auto CleanUp =
      llvm::make_scope_exit([&] { (void)sys::fs::remove_directories(Folder); });
  std::string Source = (Folder + "/test.c").str(),
              Program = (Folder + "/test").str(), Log = (Folder + "/log").str();
  std::string Plugin = "-fplugin=" + pluginPath(),
              Count = std::to_string(Iterations);
  std::vector<llvm::StringRef> Command{*Compiler, "-O2", "-w",   "-pthread",
                                       Source,    "-o",  Program};
  if (Run.Language == Arch::Cpp && Run.hasTransactions())
    Command.push_back(Plugin);
  if (sys::writeFileWithEncoding(Source, writeStressProgram(Run)))
    Refuse("cannot write " + Source);
  if (sys::ExecuteAndWait(*Compiler, Command, std::nullopt, {"", Log, Log}) !=
      0)
    Refuse("this test does not compile:\n" + SourceText::read(Log).text());

  sys::fs::remove(Log);
  std::string Cause;
  int Status = sys::ExecuteAndWait(Program, {Program, Count}, std::nullopt,
                                   {"", Log, ""}, Seconds, 0, &Cause);
  if (Status == NeedsHardware)
    Refuse("this test needs hardware transactional memory, and this processor "
           "has none" +
           Advice);
  if (Status != 0)
    Refuse("the test's program failed: " +
           (Cause.empty() ? "status " + std::to_string(Status) : Cause));
  std::map<std::string, uint64_t> Seen;
  SourceText Output = SourceText::read(Log);
  for (llvm::StringRef Line : llvm::split(Output.text(), '\n'))
    if (uint64_t Times; !Line.consumeInteger(10, Times))
      Seen[Line.trim().str()] = Times;
  return Seen;
}
