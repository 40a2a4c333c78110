// A shared_ptr's destructor that an atomic block cannot run comes after the block, where it may wait.
// RUN: each-level %t %{cxx} -std=c++17 %s && with-restarts 1 %t
// RUN: %{cxx} -std=c++17 -stdlib=libc++ -O1 -pthread -I %S/Inputs/suite %s -o %t && every-method %t
#include "Everyday.h"

#include <memory>
#include <string>

extern "C" int _ITM_inTransaction();

namespace {
int Begun;
std::string Order;
bool Never;

void note(char Letter) { Order += Letter + std::string(std::getenv("") ? "?" : ""); }

struct Service {
  ~Service() {
    ++Begun;
    atomic { Stop = true; }
    atomic {
      if (!HasStopped)
        __transaction_retry;
    }
    Worker.join();
  }
  bool Stop = false, HasStopped = false;
  std::thread Worker{[this] {
    atomic {
      if (!Stop)
        __transaction_retry;
      HasStopped = true;
    }
  }};
};
std::shared_ptr<Service> Current;

void resetCurrent() transaction_safe { Current.reset(); }
void (*volatile Unseen)() = resetCurrent;

void joinsItsWorker() {
  std::weak_ptr<Service> Watch = Current = std::make_shared<Service>();
  atomic {
    Current.reset();
    REQUIRE(Watch.expired() && Begun == 0);
    __transaction_cancel;
  }
  REQUIRE(!Watch.expired() && Begun == 0);
  atomic { Current.reset(); }
  REQUIRE(Begun == 1);
  Current = std::make_shared<Service>();
  auto Reset = Unseen;
  atomic { Reset(); }
  REQUIRE(Begun == 2 && !Current);
}

struct Child {
  ~Child() { note(_ITM_inTransaction() ? 'C' : 'c'); }
};
struct Parent {
  ~Parent() { Order += 'p'; }
  std::shared_ptr<Child> Own = std::make_shared<Child>();
};

void isPutOffAsAWhole() {
  auto Owner = std::make_shared<Parent>();
  atomic {
    Owner.reset();
    Order += 'b';
  }
  REQUIRE(Order == "bpc");
}

int Closed;
__attribute__((transaction_pure)) void closeHandle() { ++Closed; }
struct Handle {
  ~Handle() { closeHandle(), note('h'); }
};

void pureCodeRunsOnce() {
  auto Owner = std::make_shared<Handle>();
  atomic { Owner.reset(); }
  REQUIRE(Closed == 1);
}

void relaxedBlockRunsItItself() {
  Order.clear();
  auto First = std::make_shared<Child>(), Second = std::make_shared<Child>(), Third = std::make_shared<Child>();
  synchronized {
    First.reset();
    note('1');
  }
  synchronized {
    Second.reset();
    if (Never)
      __transaction_retry;
    note('2');
  }
  synchronized {
    Third.reset();
    if (Never)
      __transaction_retry;
  }
  REQUIRE(Order == "C1C2C");
}

bool HasRoom;
struct Slot {
  ~Slot() {
    atomic {
      if (!HasRoom)
        __transaction_retry;
      ++Begun;
    }
  }
};
std::shared_ptr<Slot> Theirs;
__attribute__((transaction_pure)) void dropElsewhere() {
  std::thread([] { Theirs.reset(); }).join();
}

void lateDestructorMayRetry() {
  std::shared_ptr<Slot> Mine = Theirs = std::make_shared<Slot>();
  Begun = 0;
  bool Dropped = false;
  std::thread Maker([&] {
    atomic {
      if (!Dropped)
        __transaction_retry;
      HasRoom = true;
    }
  });
  atomic_cancel {
    Mine.reset();
    dropElsewhere();
    Dropped = true;
  }
  Maker.join();
  REQUIRE(Begun == 1);
}
} // namespace

int main() {
  joinsItsWorker();
  isPutOffAsAWhole();
  pureCodeRunsOnce();
  relaxedBlockRunsItItself();
  // A second attempt would find the other owner gone.
  if (!std::getenv("TMLOWER_RESTARTS"))
    lateDestructorMayRetry();
}
