// Code that can only end the program is allowed, and runs once.
// RUN: %{cxx} -Wall -Wextra -Werror -O0 %s -o %t.0 && %{cxx} -Werror -O2 %s -o %t.2
// RUN: every-method %t.0 9 && every-method %t.2 9
// RUN: for method in lock orec norec; do for which in 0 1 2 3 4 5 6; do \
// RUN:   env TMLOWER_METHOD=$method TMLOWER_RESTARTS=1 %t.2 $which 2>&1 || true; done | \
// RUN:   grep -v Aborted | tr '\n' ' ' | grep -x 'macro comma call 3 stream log case ' || exit 1; done
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>

int Which;

#define MACRO(Fact)                          \
  do {                                       \
    if (!(Fact)) {                           \
      std::fprintf(stderr, "%s\n", "macro"); \
      std::abort();                          \
    }                                        \
  } while (0)
#define COMMA(Fact) ((Fact) ? (void)0 : (std::fputs("comma\n", stderr), __builtin_trap()))

static void stop() { std::abort(); }
static void report(const char *Text) {
  for (const char *At = Text; *At; ++At)
    std::fputc(*At, stderr);
  std::fputc('\n', stderr);
  stop();
}

struct FatalLog {
  ~FatalLog() {
    std::cerr << std::endl;
    std::abort();
  }
  std::ostream &stream() { return std::cerr; }
};
struct Voidify {
  void operator&(std::ostream &) {}
};
#define LOG_UNLESS(Fact) (Fact) ? (void)0 : Voidify() & FatalLog().stream()

static void inFunction() { LOG_UNLESS(Which != 8) << "log"; }

int main(int, char **Argv) {
  Which = std::atoi(Argv[1]);
  atomic {
    MACRO(Which != 0);
    COMMA(Which != 1);
    if (Which == 2)
      report("call");
    if (Which == 3) {
      std::printf("%s\n", std::to_string(Which).c_str());
      std::exit(1);
    }
    if (Which == 4) {
      std::cerr << "stream" << std::endl;
      std::_Exit(1);
    }
    LOG_UNLESS(Which != 5) << "log";
    inFunction();
    switch (Which) {
    case 6:
      std::fputs("case\n", stderr);
      std::abort();
    default:
      break;
    }
    __transaction_cancel;
  }
}
