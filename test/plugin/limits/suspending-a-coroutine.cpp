// A coroutine may not be suspended inside a block.
// RUN: %{cxx} -std=c++20 -c -Xclang -verify %s -o /dev/null
#include <coroutine>

struct Task {
  struct promise_type {
    Task get_return_object() { return {}; }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(int) { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
};

Task awaits() {
  synchronized { co_await std::suspend_always(); } // expected-error {{a coroutine cannot be suspended in a transactional block}}
}

Task yields() {
  synchronized { co_yield 1; } // expected-error {{a coroutine cannot be suspended in a transactional block}}
}
