// What no call in the source shows is still found, at every level alike. It is an
// error where the block may roll back, and otherwise a warning.
// REQUIRES: x86-host
// RUN: for level in -O0 -O1 -O2 '-O2 -g'; do \
// RUN:   %{cxx} -std=c++20 $level -DEND=__transaction_cancel -c %s -o /dev/null -Xclang -verify=error -Xclang -verify-ignore-unexpected=note && \
// RUN:   %{cxx} -std=c++20 $level -DEND=__transaction_retry -c %s -o /dev/null -Xclang -verify=error -Xclang -verify-ignore-unexpected=note && \
// RUN:   %{cxx} -std=c++20 $level -DEND= -Werror -c %s -o /dev/null -Xclang -verify=warning -Xclang -verify-ignore-unexpected=note || exit 1; done
#include <coroutine>
#include <cstdio>
#include <tuple>

struct Device {
  volatile int Status;
} First, Second;

int loud();
struct Named {
  Named() { loud(); } // error-error {{'loud()' has no visible body}} warning-warning {{'loud()' has no visible body}}
  int Number;
};
thread_local Named Mine;

struct Pair {
  template <int>
  int get() { return loud(); } // error-error {{'loud()' has}} warning-warning {{'loud()' has}}
};
template <>
struct std::tuple_size<Pair> : std::integral_constant<size_t, 1> {};
template <>
struct std::tuple_element<0, Pair> : std::type_identity<int> {};

struct Task {
  struct promise_type {
    Task get_return_object() { return {}; }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
};
Task start() { co_return; }

void interpret(int Code) {
  static void *const Table[] = {&&Zero, &&One};
  goto *Table[Code];
Zero:
One:;
}

int Count;
char Text[9];
int __seg_gs *Segment;

void block() {
  int (*Pointer)() = loud;
  const char *Format = "%n";
  atomic {
    // These are left to run time, even where the optimiser knows them.
    Pointer();
    std::snprintf(Text, 9, Format, &Count);
    First = Second; // error-error {{a volatile access is unsafe}} warning-warning {{a volatile access is unsafe}}
    Count = Mine.Number;
    auto [Part] = Pair();
    start();                                  // error-error {{is a coroutine}} warning-warning {{is a coroutine}}
    interpret(Part);                          // error-error {{address of a label}} warning-warning {{address of a label}}
    std::snprintf(Text, 9, "a%%n%n", &Count); // error-error {{for '%n'}} warning-warning {{for '%n'}}
    std::snprintf(Text, 9, "a%%n");
    Count = *Segment;               // error-error {{another address space}} warning-warning {{another address space}}
    __builtin_set_flt_rounds(Part); // error-error {{a builtin with side effects}} warning-warning {{a builtin with side effects}}
    END;
  }
}
