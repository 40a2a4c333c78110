// rtm-simulator SEED ABORT_PERCENT PROGRAM...
//
// Runs an x86-64 program, traps its xbegin, xend and xabort, and
// carries them out itself. A transaction runs with all other threads stopped
// wherever they are, so one of them may be holding the fallback lock. An abort
// puts memory and registers back. Aborts are injected at xend, when there is
// the most to undo.
#include "Snapshot.h"
#include "Traps.h"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <elf.h>
#include <optional>
#include <random>
#include <set>
#include <stdexcept>
#include <sys/ptrace.h>
#include <sys/uio.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

namespace {
enum Outcome {
  Commit,
  Explicit,
  SystemCall,
  Conflict,
  Capacity,
  NoReason,
  NumOutcomes
};
constexpr const char *OutcomeNames[] = {"commit",   "xabort",   "system-call",
                                        "conflict", "capacity", "no-reason"};

struct Trap {
  enum { Other, Begin, End, Abort } What;
  int Operand = 0, Length = 3;
};

struct Stop {
  pid_t Thread;
  int Status;

  int signal() const {
    return WIFSTOPPED(Status) && Status >> 16 == 0 ? WSTOPSIG(Status) : 0;
  }
};

class Simulator {
public:
  Simulator(pid_t Process, unsigned Seed, unsigned AbortPercent)
      : Process(Process), Random(Seed), AbortPercent(AbortPercent) {}

  int run() {
    while (true) {
      if (Stopped.empty())
        waitForAny();
      Stop Next = Stopped.front();
      Stopped.pop_front();
      if (Next.Thread == Process && !WIFSTOPPED(Next.Status))
        return finish(Next.Status);
      if (!WIFSTOPPED(Next.Status))
        continue;
      if (Next.Status >> 16 == PTRACE_EVENT_EXEC)
        Trapped = plantTraps(Process);
      int Signal = Next.signal();
      if (Signal == SIGILL && decode(Next.Thread).What == Trap::Begin) {
        stopOthers();
        runTransaction(Next.Thread);
        Signal = 0;
      }
      if (ptrace(PTRACE_CONT, Next.Thread, nullptr, Signal) == 0)
        Running.insert(Next.Thread);
    }
  }

private:
  int finish(int Status) const {
    std::fprintf(stderr, "rtm-simulator:");
    for (int I = 0; I < NumOutcomes; ++I)
      std::fprintf(stderr, " %s=%lu", OutcomeNames[I], Counts[I]);
    std::fprintf(stderr, "\n");
    return WIFEXITED(Status) ? WEXITSTATUS(Status) : 128 + WTERMSIG(Status);
  }

  void waitForAny() {
    Stop New;
    if ((New.Thread = waitpid(-1, &New.Status, __WALL)) < 0)
      throw std::runtime_error("lost the program");
    Running.erase(New.Thread);
    Stopped.push_back(New);
  }

  /// A new thread stops by itself before its first instruction.
  void stopOthers() {
    for (pid_t Each : Running)
      ptrace(PTRACE_INTERRUPT, Each, nullptr, nullptr);
    while (!Running.empty())
      waitForAny();
  }

  static user_regs_struct registersOf(pid_t Thread) {
    user_regs_struct Registers;
    ptrace(PTRACE_GETREGS, Thread, nullptr, &Registers);
    return Registers;
  }

  Trap decode(pid_t Thread) const {
    auto Found = Trapped.find(registersOf(Thread).rip);
    uint64_t Code = Found == Trapped.end() ? 0 : Found->second;
    if ((Code & 0xFFFF) == 0xF8C7)
      return {Trap::Begin, int32_t(Code >> 16), 6};
    if ((Code & 0xFFFF) == 0xF8C6)
      return {Trap::Abort, uint8_t(Code >> 16)};
    return {(Code & 0xFFFFFF) == 0xD5010F ? Trap::End : Trap::Other};
  }

  static void skip(pid_t Thread, const Trap &Done) {
    user_regs_struct Registers = registersOf(Thread);
    Registers.rip += Done.Length;
    ptrace(PTRACE_SETREGS, Thread, nullptr, &Registers);
  }

  /// Runs to the end of the transaction, and sets the status of an xabort.
  Outcome execute(pid_t Thread, unsigned &Status) {
    for (unsigned Depth = 1;;) {
      Stop Now{Thread, 0};
      // This stops at a system call without making it.
      ptrace(PTRACE_SYSEMU, Thread, nullptr, 0);
      waitpid(Thread, &Now.Status, __WALL);
      if (WIFSTOPPED(Now.Status) && Now.signal() == 0)
        continue;
      Trap Met = Now.signal() == SIGILL ? decode(Thread) : Trap{Trap::Other};
      if (Met.What == Trap::Other)
        return Now.signal() == (SIGTRAP | 0x80) ? SystemCall : NoReason;
      if (Met.What == Trap::Abort) {
        Status = unsigned(Met.Operand) << 24 | 1;
        return Explicit;
      }
      skip(Thread, Met);
      Depth += Met.What == Trap::Begin ? 1 : -1;
      if (Depth == 0)
        return Random() % 100 < AbortPercent ? Outcome(Conflict + Random() % 3)
                                             : Commit;
    }
  }

  void runTransaction(pid_t Thread) {
    constexpr unsigned Retry = 1 << 1, Conflicted = 1 << 2, Overflowed = 1 << 3;
    Trap Begin = decode(Thread);
    user_regs_struct Registers = registersOf(Thread);
    std::vector<char> Vectors(1 << 14);
    iovec VectorState{Vectors.data(), Vectors.size()};
    ptrace(PTRACE_GETREGSET, Thread, NT_X86_XSTATE, &VectorState);
    Snapshot Memory(Thread);

    skip(Thread, Begin);
    unsigned Status = 0;
    Outcome Ended = execute(Thread, Status);
    ++Counts[Ended];
    if (Ended == Commit)
      return;
    Memory.restore();
    Registers.rip += Begin.Length + Begin.Operand;
    Registers.rax = Ended == Conflict   ? Conflicted | Retry
                    : Ended == Capacity ? Overflowed
                                        : Status;
    ptrace(PTRACE_SETREGS, Thread, nullptr, &Registers);
    ptrace(PTRACE_SETREGSET, Thread, NT_X86_XSTATE, &VectorState);
  }

  pid_t Process;
  std::mt19937 Random;
  unsigned AbortPercent;
  std::map<uintptr_t, uint64_t> Trapped;
  std::set<pid_t> Running;
  std::deque<Stop> Stopped;
  unsigned long Counts[NumOutcomes] = {};
};
} // namespace

int main(int Argc, char **Argv) {
  if (Argc < 4) {
    std::fprintf(stderr,
                 "usage: rtm-simulator SEED ABORT_PERCENT PROGRAM...\n");
    return 2;
  }
  int Ready[2];
  if (pipe(Ready) != 0)
    return 2;
  pid_t Child = fork();
  if (Child == 0) {
    char Byte;
    close(Ready[1]);
    setenv("TMLOWER_ASSUME_HTM", "1", 1);
    if (read(Ready[0], &Byte, 1) == 1)
      execvp(Argv[3], Argv + 3);
    std::perror(Argv[3]);
    return 2;
  }
  if (ptrace(PTRACE_SEIZE, Child, nullptr,
             PTRACE_O_TRACECLONE | PTRACE_O_TRACEEXEC | PTRACE_O_TRACESYSGOOD |
                 PTRACE_O_EXITKILL) != 0 ||
      write(Ready[1], "", 1) != 1) {
    std::perror("rtm-simulator: cannot trace the program");
    return 2;
  }
  return Simulator(Child, std::atoi(Argv[1]), std::atoi(Argv[2])).run();
}
