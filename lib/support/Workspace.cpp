#include "support/Workspace.h"

#include "support/Error.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"

#include <csignal>
#include <fstream>
#include <sys/wait.h>
#include <thread>

using namespace tmlower;
namespace sys = llvm::sys;

Workspace::Workspace() {
  llvm::SmallString<64> Made;
  if (std::error_code Failure = sys::fs::createUniqueDirectory("tmcheck", Made))
    throw InputError("cannot make a temporary folder: " + Failure.message());
  Folder = Made.str();
}

Workspace::~Workspace() { (void)sys::fs::remove_directories(Folder); }

std::string Workspace::write(const std::string &Name,
                             const std::string &Text) const {
  if (!(std::ofstream(path(Name)) << Text << std::flush))
    throw InputError({path(Name)}, "cannot write this temporary file");
  return path(Name);
}

static std::string takeFile(const std::string &Path) {
  auto Buffer = llvm::MemoryBuffer::getFile(Path);
  // A redirection does not truncate, so the next run needs it gone.
  sys::fs::remove(Path);
  return Buffer ? (*Buffer)->getBuffer().str() : "";
}

/// LLVM's own time limit is an alarm, which another thread may receive.
static bool endsWithin(pid_t Child, unsigned Seconds) {
  using namespace std::chrono;
  for (auto End = steady_clock::now() + seconds(Seconds);
       steady_clock::now() < End; std::this_thread::sleep_for(2ms)) {
    siginfo_t Found = {};
    if (waitid(P_PID, Child, &Found, WEXITED | WNOHANG | WNOWAIT) != 0 ||
        Found.si_pid != 0)
      return true;
  }
  return false;
}

Workspace::Exit Workspace::run(const std::vector<std::string> &Command,
                               unsigned Seconds) const {
  llvm::ErrorOr<std::string> Program = sys::findProgramByName(Command.at(0));
  if (!Program)
    throw InputError("cannot find the program '" + Command[0] + "'");
  std::string Output = path("stdout"), Errors = path("stderr"), Cause;
  bool Failed = false;
  sys::ProcessInfo Child = sys::ExecuteNoWait(
      *Program, std::vector<llvm::StringRef>(Command.begin(), Command.end()),
      std::nullopt, {"", Output, Errors}, 0, &Cause, &Failed);
  bool TimedOut = !Failed && Seconds > 0 && !endsWithin(Child.Pid, Seconds);
  if (TimedOut)
    kill(Child.Pid, SIGKILL);
  int Status = Failed ? -1 : sys::Wait(Child, std::nullopt, &Cause).ReturnCode;
  if (TimedOut)
    Cause = "out of time";
  return {Status, Cause.empty() ? "status " + std::to_string(Status) : Cause,
          takeFile(Output), takeFile(Errors), TimedOut};
}

bool tmlower::isInstalled(const std::string &Program) {
  return bool(sys::findProgramByName(Program));
}
