// shared_ptr and weak_ptr in blocks, beside threads that use their own copies.
// RUN: each-level %t %{cxx} -std=c++17 %s && with-restarts 1 %t
// RUN: %{cxx} -std=c++17 -stdlib=libc++ -O1 -pthread -I %S/Inputs/suite %s -o %t.libcxx
// RUN: every-method %t.libcxx && with-restarts 1 %t.libcxx
// RUN: %{cxx} -std=c++17 -fsanitize=address -pthread -I %S/Inputs/suite %s -o %t.asan && %t.asan
#include "Everyday.h"

#include <atomic>
#include <memory>
#include <string>
#include <vector>

namespace {
long Alive;

struct Item : std::enable_shared_from_this<Item> {
  Item() {
    atomic { ++Alive; }
  }
  ~Item() {
    REQUIRE(Name.size() == 40);
    atomic { --Alive; }
    Name.clear();
  }

  std::string Name = std::string(40, 'x');
  std::shared_ptr<Item> Next;
};
std::shared_ptr<Item> Current, Spare;
std::weak_ptr<Item> Watch;

void destructorIsPartOfTheBlock() {
  Watch = Current = std::make_shared<Item>();
  Current->Next.reset(new Item);
  atomic {
    Spare = Current->shared_from_this();
    REQUIRE(Watch.use_count() == 2);
    Current = Spare = nullptr;
    REQUIRE(Alive == 0 && Watch.expired() && !Watch.lock());
    Watch.reset();
    __transaction_cancel;
  }
  REQUIRE(Alive == 2 && Current.use_count() == 1 && Watch.lock() == Current);
  atomic_cancel {
    atomic {
      Current.reset();
      __transaction_cancel;
    }
    REQUIRE(Alive == 2 && Watch.lock()->Next.use_count() == 1);
    Current.reset();
    REQUIRE(Alive == 0);
  }
  REQUIRE(Alive == 0 && Watch.expired());
}

void manyCountsInOneBlock() {
  static std::vector<std::shared_ptr<Item>> Items(3000), Copies;
  for (auto &Each : Items)
    Each = std::make_shared<Item>();
  for (bool Cancels : {true, false}) {
    atomic {
      Copies = Items;
      Items.clear();
      Copies.resize(1000);
      Copies.push_back(std::shared_ptr<Item>(new Item, [](Item *Old) { delete Old; }));
      if (Cancels)
        __transaction_cancel;
    }
    REQUIRE(Alive == (Cancels ? 3000 : 1001) && (Cancels ? Items : Copies)[0].use_count() == 1);
  }
  Copies.clear();
}

__attribute__((transaction_pure)) void dropElsewhere() {
  std::thread([] { Spare.reset(); }).join();
}

void ownerGoesDuringTheBlock() {
  // A second attempt would find the object gone.
  if (std::getenv("TMLOWER_RESTARTS"))
    return;
  for (bool Cancels : {true, false})
    for (bool KeepsIt : {true, false}) {
      Watch = Spare = std::make_shared<Item>();
      atomic {
        Current = Watch.lock();
        if (!KeepsIt)
          Current.reset();
        dropElsewhere();
        Current.reset();
        if (Cancels)
          __transaction_cancel;
      }
      REQUIRE(Alive == 0 && Watch.expired());
    }
}

std::atomic<bool> Done;

template <typename Outside, typename Inside>
void beside(Outside Other, Inside Own) {
  Done = false;
  std::thread Running([&] {
    while (!Done)
      Other();
  });
  for (int Round = 0; Round < 5000; ++Round)
    Own(Round);
  Done = true;
  Running.join();
}

void cancelledExpiryIsNeverSeen() {
  Watch = Current = std::make_shared<Item>();
  beside([Own = Watch] { REQUIRE(!Own.expired() && Own.lock()); },
         [](int) {
           atomic {
             Current.reset();
             __transaction_cancel;
           }
         });
  Current.reset();
}

void eitherSideMayBeLast() {
  beside(
      [] {
        std::shared_ptr<Item> Own;
        atomic { Own = Current; }
        std::weak_ptr<Item> Weak = Own;
        for (int Round = 0; Round < 9; ++Round)
          Own = std::shared_ptr<Item>(Own);
        Own.reset();
        if ((Own = Weak.lock()))
          REQUIRE(Own->Name.size() == 40);
      },
      [](int Round) {
        atomic {
          Spare = Watch.lock();
          Watch = Current;
          Current = std::make_shared<Item>();
          Spare.reset();
          if (Round % 3 == 0)
            __transaction_cancel;
        }
      });
  Current.reset();
}

struct Chain {
  void step() {
    Old = New;
    New = std::make_shared<long>(*Old + 1);
  }
  std::string show() const { return std::to_string(*New + 1000 * Old.use_count()); }

  std::shared_ptr<long> New = std::make_shared<long>(1), Old;
};
} // namespace

int main() {
  for (auto Test : {destructorIsPartOfTheBlock, manyCountsInOneBlock, ownerGoesDuringTheBlock,
                    cancelledExpiryIsNeverSeen, eitherSideMayBeLast}) {
    Test();
    REQUIRE(Alive == 0);
  }
  commitsAndRollsBack<Chain>();
}
