#include "stm/Costs.h"

#include "stm/ShippedRuntime.h"

#include <algorithm>
#include <cstring>
#include <map>
#include <set>
#include <vector>

using namespace tmlower::stm;

namespace {
/// Plain memory, which notes what each thread does to each line. It must lie on
/// the stack, above the blocks.
class CountingMemory final : public ModelledMemory {
public:
  explicit CountingMemory(unsigned NumThreads) : Uses(NumThreads) {}

  /// Here the threads have one stack, but that is not sharing.
  bool models(const void *Address) const override {
    return Address < __builtin_frame_address(0) || Address > this;
  }
  Word access(Access Made) override {
    Word Line = Word(Made.Address) / LineBytes, Old = 0;
    ++Uses[Running].Steps;
    Touchers[Line].insert(Running);
    std::memcpy(&Old, Made.Address, Made.Bytes);
    // An update takes the line even if it fails.
    if (!Made.Reads || Made.Next)
      Uses[Running].Written.insert(Line);
    if (!Made.Reads ||
        (Made.Next && (!Made.Expected || *Made.Expected == Old))) {
      Word New = Made.Next ? Made.Next(Old, Made.Operand) : Made.Operand;
      std::memcpy(const_cast<void *>(Made.Address), &New, Made.Bytes);
    }
    return Old;
  }
  void fence(int) override { ++Uses[Running].Steps; }
  void pause() override {}
  Word processorClock() override { return ++Time; }

  void forget() {
    std::ranges::fill(Uses, Use());
    Touchers.clear();
  }
  BlockCost most() const {
    BlockCost Most;
    for (const Use &Each : Uses) {
      unsigned Shared = std::ranges::count_if(Each.Written, [&](Word Line) {
        return Touchers.at(Line).size() > 1;
      });
      Most = {std::max(Most.Steps, Each.Steps),
              std::max(Most.SharedLinesWritten, Shared)};
    }
    return Most;
  }

  unsigned Running = 0;

private:
  static constexpr Word LineBytes = 64;
  struct Use {
    unsigned Steps = 0;
    std::set<Word> Written;
  };

  std::vector<Use> Uses;
  std::map<Word, std::set<unsigned>> Touchers;
  Word Time = 0;
};

/// Four lines have their records in one line of the table.
struct alignas(256) Data {
  struct alignas(64) {
    Word Value = 0;
  } Lines[2];
};
} // namespace

/// Stops at an access that abandons the attempt.
[[gnu::noinline]] static void runAccesses(ModelledProcess &Process, unsigned Id,
                                          Data &Common, Data *Own) {
  Word Seen = 0;
  for (auto &Line : Common.Lines)
    if (!Process.read(Id, &Line.Value, Seen))
      return;
  if (Own)
    for (auto &Line : Own->Lines)
      if (!Process.read(Id, &Line.Value, Seen) ||
          !Process.write(Id, &Line.Value, Seen + 1))
        return;
}

BlockCost tmlower::stm::countCost(const std::string &Method, Workload Work,
                                  unsigned NumThreads, bool HasProcessorClock) {
  constexpr int Rounds = 3;
  bool Writes = Work == Workload::Writer;
  CountingMemory Memory(NumThreads);
  ModelledMemory::Active = &Memory;
  ModelledProcess Process(NumThreads);
  Process.reset(Method.c_str(), {.HasProcessorClock = HasProcessorClock});
  std::vector<Data> All(NumThreads + 1);
  for (int Round = 0; Round < Rounds; ++Round) {
    Memory.forget();
    for (unsigned Id = 0; Id < NumThreads; ++Id) {
      Memory.Running = Id;
      Process.enter(Id,
                    Writes ? ModelledProcess::Writes : ModelledProcess::Reads,
                    __builtin_frame_address(0));
      do
        runAccesses(Process, Id, All.back(), Writes ? &All[Id] : nullptr);
      while (Process.leave(Id) != ModelledProcess::Done);
    }
  }
  ModelledMemory::Active = nullptr;
  return Memory.most();
}
