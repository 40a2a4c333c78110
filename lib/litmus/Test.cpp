#include "litmus/Test.h"

#include <algorithm>

using namespace tmlower::litmus;

Value tmlower::litmus::apply(Fn Function, Value A, Value B) {
  // Unsigned, so that overflow wraps.
  uint64_t X = A, Y = B;
  const Value Results[] = {
      B,     Value(X + Y), Value(X - Y), Value(X * Y), A & B,  A & ~B, A | B,
      A ^ B, A == B,       A != B,       (A < B),      A <= B, A > B,  A >= B};
  return Results[int(Function)];
}

static size_t findOrAdd(std::vector<std::string> &Names,
                        std::vector<Value> &Initial, const std::string &Name) {
  size_t Index = std::ranges::find(Names, Name) - Names.begin();
  if (Index == Names.size()) {
    Names.push_back(Name);
    Initial.push_back(0);
  }
  return Index;
}

int Thread::registerNamed(const std::string &Wanted) {
  return findOrAdd(Registers, Initial, Wanted);
}

Thread &Test::addThread(size_t Offset) {
  constexpr size_t MaxThreads = 64;
  if (Threads.size() == MaxThreads)
    Source.fail(Offset, "the test is over the limit of 64 threads");
  return Threads.emplace_back();
}

unsigned Test::locationNamed(const std::string &Wanted, size_t Offset) {
  constexpr size_t MaxLocations = 128;
  size_t Index = findOrAdd(Locations, Initial, Wanted);
  if (Index == MaxLocations)
    Source.fail(Offset, "the test is over the limit of 128 locations");
  return Index;
}

int Test::locationAt(Value Address) const {
  if (Address < FirstAddress || Address >= addressOf(Locations.size()) ||
      Address % AddressStride != 0)
    return -1;
  return (Address - FirstAddress) / AddressStride;
}

bool Test::hasTransactions() const {
  return std::ranges::any_of(Threads, [](const Thread &Each) {
    return std::ranges::count(Each.Code, Instruction::Begin,
                              &Instruction::What);
  });
}

std::string Test::nameOf(Place Where) const {
  if (Where.Thread < 0)
    return "[" + Locations[Where.Index] + "]";
  return std::to_string(Where.Thread) + ":" +
         Threads[Where.Thread].Registers[Where.Index];
}

std::string Test::show(Value Of) const {
  int Location = locationAt(Of);
  return Location < 0 ? std::to_string(Of) : Locations[Location];
}
