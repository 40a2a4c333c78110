#include "litmus/Test.h"

#include <algorithm>

using namespace tmlower;
using namespace tmlower::litmus;

Value Layout::concrete(Value Of) const {
  return Of.isAddress() ? First + Of.Base * Stride + Of.Number : Of;
}

Value Layout::symbolic(Value Of) const {
  UnsignedInt Offset = UnsignedInt(Of.Number) - First,
              Nearest = (Offset + Stride / 2) / Stride;
  return Of.isNumber() && Nearest < NumLocations
             ? Value::address(Nearest, Offset - Nearest * Stride)
             : Of;
}

bool litmus::fitsAnInt(Value Of) {
  UnsignedInt Upper = isa::U64.wrap(Of.Number) >> 32;
  return !Of.isNumber() || Upper == 0 || Of.as(isa::S64) == Of.as(isa::S32);
}

Thread &Test::addThread(size_t Offset) {
  constexpr size_t MaxThreads = 64;
  if (Threads.size() == MaxThreads)
    Source.fail(Offset, "the test is over the limit of 64 threads");
  return Threads.emplace_back();
}

unsigned Test::locationNamed(std::string_view Wanted, size_t Offset) {
  constexpr size_t MaxLocations = 128;
  size_t Index =
      std::ranges::find(Locations, Wanted, &Location::Name) - Locations.begin();
  if (Index == MaxLocations)
    Source.fail(Offset, "the test is over the limit of 128 locations");
  if (Index == Locations.size())
    Locations.push_back({std::string(Wanted)});
  return Index;
}

bool Test::hasTransactions() const {
  return std::ranges::any_of(Threads, [](const Thread &Each) {
    return std::ranges::count(Each.Code, MicroOp::Begin, &MicroOp::What);
  });
}

IntType Test::typeOf(Place Where) const {
  return Where.Thread < 0 ? Locations[Where.Index].Type
                          : Threads[Where.Thread].Registers[Where.Index].Type;
}

bool Test::hasOwnType(Place Where) const {
  return Where.Thread < 0
             ? Locations[Where.Index].HasOwnType
             : Threads[Where.Thread].Registers[Where.Index].HasOwnType;
}

std::string Test::nameOf(Place Where) const {
  if (Where.Thread >= 0)
    return std::to_string(Where.Thread) + ":" +
           Threads[Where.Thread].Registers[Where.Index].Name;
  const Location &Named = Locations[Where.Index];
  return Named.IsArray ? Named.Name + "[" + std::to_string(Where.Element) + "]"
                       : "[" + Named.Name + "]";
}

std::string Test::show(Value Of, IntType As) const {
  if (Of.isUndefined())
    return "?";
  if (Of.isNumber())
    return As.Signed ? decimal(Of.Number) : decimal(UnsignedInt(Of.Number));
  return Locations[Of.Base].Name + (Of.Number > 0 ? "+" : "") +
         (Of.Number ? decimal(Of.Number) : "");
}
