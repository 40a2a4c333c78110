// Runs two threads of real code through each of their executions in which po
// and rf have no cycle. It orders seq_cst only as release and acquire, so the
// caller must judge an execution under RC11 before believing it.
#pragma once

#include "execution/Execution.h"
#include "stm/ShippedRuntime.h"

#include <array>
#include <csetjmp>
#include <functional>
#include <set>

namespace tmlower::stm {

class Explorer final : public ModelledMemory {
public:
  struct Hooks {
    /// Null for an address that is not modelled.
    std::function<const char *(const void *)> RoleOf;
    /// If a thread cannot write there, the other need not wait for it to.
    std::function<bool(unsigned, const void *)> MayWrite;
    std::function<void()> Reset;
    std::function<void(unsigned)> RunThread;
    /// After both threads have finished. False stops the exploration.
    std::function<bool()> Finished;
  };

  /// The accesses named, as in "store:clock", or "fence", become relaxed.
  Explorer(Hooks Calls, std::set<std::string> Weakened);

  /// False if Finished stopped it.
  bool explore();
  /// Gives this execution up.
  void prune();
  Execution execution() const;
  Word finalValue(const void *Address);

  bool models(const void *Address) const override {
    return Calls.RoleOf(Address);
  }
  Word access(Access Made) override;
  void fence(int Order) override;
  void pause() override;
  /// Each reading is later than those that happen before it, and orders
  /// nothing.
  Word processorClock() override;

private:
  static constexpr unsigned MaxLocations = 16, NumThreads = 2;
  /// For each location, the latest write that is known of.
  using View = std::array<uint8_t, MaxLocations>;

  struct Write {
    Word Stored;
    int Event;
    View Carries = {};
    bool Covered = false;
  };
  struct Location {
    const void *Address;
    const char *Role;
    std::array<bool, NumThreads> HasWriter;
    /// In the order in which they were made, and as indices in co.
    std::vector<Write> Writes;
    std::vector<uint8_t> Order;
  };
  struct Step {
    unsigned Thread;
    int Location, Order, Write;
    bool Reads, Paired;
  };
  struct Fiber {
    jmp_buf Start, Waiting;
    std::vector<char> Stack = std::vector<char>(1 << 16);
    View Seen, AtRelease, ToAcquire;
    bool Finished, JustRead;
    /// It waits for a write to this location beyond the first Known.
    int WaitsOn;
    size_t Known;
  };

  void prepareFiber();
  static void runFiber();
  void waitForScheduler(jmp_buf Here);
  bool runOnce();
  unsigned choose(unsigned Count);
  unsigned locationAt(const void *Address, unsigned Bytes, const char *Role);
  size_t placeInCo(unsigned Where, uint8_t Write) const;
  void join(View &Into, const View &Other) const;
  uint8_t chooseSource(unsigned Where, bool Updates, const Word *Expected);
  uint8_t insertWrite(unsigned Where, const Write &New, size_t After);
  void addWrite(unsigned Where, Word Stored, size_t After, int Order,
                const Write *Read);
  int weakened(const char *Kind, const char *Role, int Order) const;

  Hooks Calls;
  std::set<std::string> Weakened;
  std::vector<std::pair<unsigned, unsigned>> Choices;
  size_t NextChoice = 0;
  std::vector<Location> Locations;
  std::vector<Step> Steps;
  std::array<Fiber, NumThreads> Fibers;
  jmp_buf Scheduler;
  const Word Time = 0;
  unsigned Running = 0;
  bool Pruned = false;
};

} // namespace tmlower::stm
