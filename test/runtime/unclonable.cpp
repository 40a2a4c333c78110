// What has no clone runs as it is, once, where the block cannot roll back.
// RUN: each-level %t %{cxx} -std=c++20 %s
#include <coroutine>
#include <cstdio>

long Total;

struct Task {
  struct promise_type {
    Task get_return_object() { return {std::coroutine_handle<promise_type>::from_promise(*this)}; }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
  std::coroutine_handle<> Handle;
};

Task addTwice(long Amount) {
  Total += Amount;
  co_await std::suspend_always();
  atomic_cancel { Total += Amount; }
  synchronized { std::fflush(stdout); }
}

void interpret(const unsigned char *Code) {
  static void *const Table[] = {&&Add, &&Twice, &&Stop};
  goto *Table[*Code++];
Add:
  Total += 1;
  goto *Table[*Code++];
Twice:
  Total *= 2;
  goto *Table[*Code++];
Stop:;
}

int main() {
  const unsigned char Program[] = {0, 1, 0, 1, 2};
  atomic { interpret(Program); }
  Task Started;
  synchronized { Started = addTwice(10); }
  Started.Handle.resume();
  return Total != 26;
}
