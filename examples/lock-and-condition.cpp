// A lock and a condition variable made of transactions, after Figure 1 of
// Dalessandro, Scott and Spear (2010), and a queue that they guard.
#include <cstdio>
#include <deque>
#include <thread>

class Lock {
public:
  void acquire() {
    atomic<acquire> {
      if (Held)
        __transaction_retry;
      Held = true;
    }
  }
  void release() {
    atomic<release> { Held = false; }
  }

private:
  bool Held = false;
};

/// Its lock must be held around every call.
class Condition {
public:
  void wait(Lock &Guard) {
    bool Ready = false;
    Waiting.push_back(&Ready);
    while (!Ready) {
      Guard.release();
      std::this_thread::yield();
      Guard.acquire();
    }
  }
  void signal() {
    if (Waiting.empty())
      return;
    *Waiting.front() = true;
    Waiting.pop_front();
  }

private:
  std::deque<bool *> Waiting;
};

int main() {
  constexpr long Count = 2000;
  Lock Guard;
  Condition NotEmpty;
  std::deque<long> Queue;
  long Sum = 0;
  auto Consume = [&] {
    for (long Taken = 0; Taken < Count / 2; ++Taken) {
      Guard.acquire();
      while (Queue.empty())
        NotEmpty.wait(Guard);
      Sum += Queue.front();
      Queue.pop_front();
      Guard.release();
    }
  };
  std::thread First(Consume), Second(Consume);
  for (long Item = 1; Item <= Count; ++Item) {
    Guard.acquire();
    Queue.push_back(Item);
    NotEmpty.signal();
    Guard.release();
  }
  First.join();
  Second.join();
  std::printf("sum %ld\n", Sum);
  return Sum != Count * (Count + 1) / 2;
}
