// A thread runs until it chooses to wait for a write that does not exist yet.
// So each execution is met once, and no interleaving is tried for its own sake.
// A checked longjmp would refuse to change stacks.
#undef _FORTIFY_SOURCE
#include "stm/Explorer.h"

#include "llvm/Support/ErrorHandling.h"

#include <algorithm>
#include <cstring>
#include <ucontext.h>

using namespace tmlower;
using namespace tmlower::stm;

static bool acquires(int Order) {
  return Order != __ATOMIC_RELAXED && Order != __ATOMIC_RELEASE;
}
static bool releases(int Order) { return Order >= __ATOMIC_RELEASE; }

Explorer::Explorer(Hooks Calls, std::set<std::string> Weakened)
    : Calls(std::move(Calls)), Weakened(std::move(Weakened)) {}

bool Explorer::explore() {
  Active = this;
  for (Running = 0; Running < Fibers.size(); ++Running)
    prepareFiber();
  Choices.clear();
  do {
    if (runOnce() && !Calls.Finished())
      return false;
    while (!Choices.empty() && ++Choices.back().first == Choices.back().second)
      Choices.pop_back();
  } while (!Choices.empty());
  return true;
}

/// Only the first switch uses a context, since those cost a system call.
void Explorer::prepareFiber() {
  ucontext_t Context;
  getcontext(&Context);
  Context.uc_stack = {Fibers[Running].Stack.data(), 0,
                      Fibers[Running].Stack.size()};
  makecontext(&Context, runFiber, 0);
  if (!_setjmp(Scheduler))
    setcontext(&Context);
}

void Explorer::runFiber() {
  auto Self = [] { return static_cast<Explorer *>(Active); };
  if (_setjmp(Self()->Fibers[Self()->Running].Start)) {
    Self()->Calls.RunThread(Self()->Running);
    Self()->Fibers[Self()->Running].Finished = true;
  }
  _longjmp(Self()->Scheduler, 1);
}

bool Explorer::runOnce() {
  Calls.Reset();
  Locations.clear();
  Steps.clear();
  NextChoice = 0;
  Pruned = false;
  for (Fiber &Each : Fibers) {
    Each.Seen = Each.AtRelease = Each.ToAcquire = {};
    Each.Finished = Each.JustRead = false;
    Each.WaitsOn = -1;
  }
  while (!Pruned) {
    auto *Ready = std::ranges::find_if(Fibers, [&](const Fiber &Each) {
      return !Each.Finished &&
             (Each.WaitsOn < 0 ||
              Locations[Each.WaitsOn].Writes.size() > Each.Known);
    });
    if (Ready == Fibers.end())
      return std::ranges::all_of(Fibers, &Fiber::Finished);
    Running = Ready - Fibers.begin();
    if (!_setjmp(Scheduler))
      _longjmp(Ready->WaitsOn < 0 ? Ready->Start : Ready->Waiting, 1);
  }
  return false;
}

void Explorer::prune() {
  Pruned = true;
  _longjmp(Scheduler, 1);
}

/// A turn of a spin loop that read the wrong thing adds nothing to an
/// execution.
void Explorer::pause() {
  if (Fibers[Running].JustRead)
    prune();
}

unsigned Explorer::choose(unsigned Count) {
  if (Count == 0)
    prune();
  if (Count == 1)
    return 0;
  if (NextChoice == Choices.size())
    Choices.emplace_back(0, Count);
  return Choices[NextChoice++].first;
}

unsigned Explorer::locationAt(const void *Address, unsigned Bytes,
                              const char *Role) {
  size_t Index = std::ranges::find(Locations, Address, &Location::Address) -
                 Locations.begin();
  if (Index == Locations.size()) {
    Word Initial = 0;
    std::memcpy(&Initial, Address, Bytes);
    Locations.push_back(
        {Address,
         Role,
         {Calls.MayWrite(0, Address), Calls.MayWrite(1, Address)},
         {{Initial, -1}},
         {0}});
  }
  return Index;
}

size_t Explorer::placeInCo(unsigned Where, uint8_t Which) const {
  return std::ranges::find(Locations[Where].Order, Which) -
         Locations[Where].Order.begin();
}

void Explorer::join(View &Into, const View &Other) const {
  for (unsigned Where = 0; Where < Locations.size(); ++Where)
    if (Other[Where] != Into[Where] &&
        placeInCo(Where, Other[Where]) > placeInCo(Where, Into[Where]))
      Into[Where] = Other[Where];
}

void Explorer::waitForScheduler(jmp_buf Here) {
  if (!_setjmp(Here))
    _longjmp(Scheduler, 1);
}

uint8_t Explorer::chooseSource(unsigned Where, bool Updates,
                               const Word *Expected) {
  Fiber &Self = Fibers[Running];
  // A pruned fiber never returns, so nothing here may own memory.
  std::array<uint8_t, 64> Sources;
  for (size_t Rejected = 0;;) {
    const Location &Here = Locations[Where];
    unsigned Count = 0;
    for (size_t At = placeInCo(Where, Self.Seen[Where]); At < Here.Order.size();
         ++At) {
      const Write &Each = Here.Writes[Here.Order[At]];
      if (Here.Order[At] >= Rejected &&
          !(Updates && Each.Covered && (!Expected || *Expected == Each.Stored)))
        Sources[Count++] = Here.Order[At];
    }
    bool MayGetMore = Here.HasWriter[!Running] && !Fibers[!Running].Finished;
    if (unsigned Choice = choose(Count + MayGetMore); Choice < Count)
      return Sources[Choice];
    Self.WaitsOn = Where;
    Self.Known = Rejected = Here.Writes.size();
    waitForScheduler(Self.Waiting);
    Self.WaitsOn = -1;
  }
}

uint8_t Explorer::insertWrite(unsigned Where, const Write &New, size_t After) {
  Location &Here = Locations[Where];
  if (!Here.HasWriter[Running])
    llvm::report_fatal_error("a thread wrote where it was thought not to");
  uint8_t Number = Fibers[Running].Seen[Where] = Here.Writes.size();
  Here.Order.insert(Here.Order.begin() + After + 1, Number);
  Here.Writes.push_back(New);
  return Number;
}

void Explorer::addWrite(unsigned Where, Word Stored, size_t After, int Order,
                        const Write *Read) {
  Fiber &Self = Fibers[Running];
  uint8_t Number = insertWrite(
      Where, {Stored, int(Steps.size()), Read ? Read->Carries : View()}, After);
  join(Locations[Where].Writes[Number].Carries,
       releases(Order) ? Self.Seen : Self.AtRelease);
  Steps.push_back({Running, int(Where), Order, Number, false, Read != nullptr});
  Self.JustRead = false;
}

Word Explorer::processorClock() {
  unsigned Where = locationAt(&Time, sizeof Time, "time");
  uint8_t Latest = chooseSource(Where, true, nullptr);
  Locations[Where].Writes[Latest].Covered = true;
  Word Now = Locations[Where].Writes[Latest].Stored + 1;
  insertWrite(Where, {Now, -1}, placeInCo(Where, Latest));
  return Now;
}

int Explorer::weakened(const char *Kind, const char *Role, int Order) const {
  return !Weakened.empty() && Weakened.contains(std::string(Kind) + Role)
             ? __ATOMIC_RELAXED
             : Order;
}

Word Explorer::access(Access Made) {
  auto [Address, Bytes, Order, Reads, Operand, Next, Expected] = Made;
  Fiber &Self = Fibers[Running];
  unsigned Where = locationAt(Address, Bytes, Calls.RoleOf(Address));
  Order = weakened(Next    ? "update:"
                   : Reads ? "load:"
                           : "store:",
                   Locations[Where].Role, Order);
  if (!Reads) {
    std::array<size_t, 64> Places;
    unsigned Count = 0;
    const Location &Here = Locations[Where];
    for (size_t At = placeInCo(Where, Self.Seen[Where]); At < Here.Order.size();
         ++At)
      if (!Here.Writes[Here.Order[At]].Covered)
        Places[Count++] = At;
    addWrite(Where, Operand, Places[choose(Count)], Order, nullptr);
    return Operand;
  }
  uint8_t Source = Self.Seen[Where] = chooseSource(Where, Next, Expected);
  Write Read = Locations[Where].Writes[Source];
  bool Updates = Next && (!Expected || *Expected == Read.Stored);
  if (Next && !Updates)
    Order = __ATOMIC_RELAXED;
  join(acquires(Order) ? Self.Seen : Self.ToAcquire, Read.Carries);
  Steps.push_back({Running, int(Where), Order, Source, true, false});
  Self.JustRead = true;
  if (Updates) {
    Locations[Where].Writes[Source].Covered = true;
    addWrite(Where, Next(Read.Stored, Operand), placeInCo(Where, Source), Order,
             &Read);
  }
  return Read.Stored;
}

void Explorer::fence(int Order) {
  if (weakened("fence", "", Order) == __ATOMIC_RELAXED)
    return;
  Fiber &Self = Fibers[Running];
  if (acquires(Order))
    join(Self.Seen, Self.ToAcquire);
  if (releases(Order))
    Self.AtRelease = Self.Seen;
  Steps.push_back({Running, Event::None, Order, 0, false, false});
}

Word Explorer::finalValue(const void *Address) {
  const Location &Here =
      Locations[locationAt(Address, sizeof(Word), Calls.RoleOf(Address))];
  return Here.Writes[Here.Order.back()].Stored;
}

Execution Explorer::execution() const {
  constexpr Tag Orders[] = {Tag::Relaxed, Tag::Acquire, Tag::Acquire,
                            Tag::Release, Tag::AcqRel,  Tag::SeqCst};
  Execution X;
  for (const Step &S : Steps) {
    bool IsFence = S.Location == Event::None;
    X.Events.push_back(
        {IsFence ? TagSet{Tag::Fence, Orders[S.Order]}
                 : TagSet{S.Reads ? Tag::Read : Tag::Write, Tag::A,
                          Orders[S.Order]},
         int(S.Thread), S.Location,
         IsFence ? 0 : int64_t(Locations[S.Location].Writes[S.Write].Stored)});
  }
  for (const Location &Each : Locations) {
    X.Events.push_back({{Tag::Write, Tag::Initial},
                        Event::None,
                        int(X.LocationNames.size()),
                        int64_t(Each.Writes[0].Stored)});
    X.LocationNames.emplace_back(Each.Role);
  }
  X.resetRelations();
  auto EventOf = [&](size_t Where, int Which) {
    return Which == 0 ? Steps.size() + Where
                      : Locations[Where].Writes[Which].Event;
  };
  for (size_t I = 0; I < Steps.size(); ++I) {
    if (Steps[I].Reads)
      X.Rf.add(EventOf(Steps[I].Location, Steps[I].Write), I);
    if (Steps[I].Paired)
      X.Rmw.add(I - 1, I);
  }
  for (size_t Where = 0; Where < Locations.size(); ++Where)
    for (size_t Later = 0; Locations[Where].Address != &Time &&
                           Later < Locations[Where].Order.size();
         ++Later)
      for (size_t Earlier = 0; Earlier < Later; ++Earlier)
        X.Co.add(EventOf(Where, Locations[Where].Order[Earlier]),
                 EventOf(Where, Locations[Where].Order[Later]));
  return X;
}
