// A program that gives up opening files still gets every method, its profile, and names in messages.
// RUN: %{cxx} -O1 -pthread %s -o %t && every-method %t
// RUN: env TMLOWER_METHOD=orec TMLOWER_PROFILE=%t.json %t && FileCheck %s --check-prefix=PROFILE < %t.json
// PROFILE: "conflicts": {"Count":
// RUN: not --crash %t cancel 2>&1 | FileCheck %s --check-prefix=FATAL
// FATAL: a call of 'hidden()'
// The profile never goes to a file that the program has put in its place.
// RUN: env TMLOWER_PROFILE=%t.json %t replace 2>&1 > %t.own | FileCheck %s --check-prefix=CLOSED && count 0 < %t.own
// CLOSED: cannot write the profile to '{{.*}}': the program has closed it
// CLOSED: "blocks"
#include <atomic>
#include <cstddef>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <string>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <thread>
#include <unistd.h>

long Count;
std::atomic<int> Attempts;

__attribute__((transaction_unsafe)) static void hidden() { getppid(); }
void (*Unknown)() = hidden;

/// The first attempt keeps what it has written until the other thread has tried twice.
__attribute__((transaction_pure)) void awaitRival() {
  for (int Turns = 0; Attempts < 3 && Turns < 100000; ++Turns)
    sched_yield();
}
__attribute__((transaction_pure)) void noteAttempt() { ++Attempts; }

void work() {
  for (int Round = 0; Round < 200000; ++Round)
    atomic {
      noteAttempt();
      ++Count;
      awaitRival();
    }
}

int main(int NumWords, char **Words) {
  sock_filter NoFiles[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
                           BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_openat, 0, 1), BPF_STMT(BPF_RET, SECCOMP_RET_KILL_PROCESS),
                           BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW)};
  sock_fprog Filter{4, NoFiles};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &Filter))
    return 2;
  std::string Mode = NumWords > 1 ? Words[1] : "";
  if (Mode == "cancel")
    atomic {
      Unknown();
      __transaction_cancel;
    }
  for (int File = 3; Mode == "replace" && File < 1000; ++File)
    dup2(1, File);
  std::thread Other(work);
  work();
  Other.join();
  return Count != 400000;
}
