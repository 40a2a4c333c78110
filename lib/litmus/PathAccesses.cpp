// What each kind of access adds to a path.
#include "litmus/PathExplorer.h"

using namespace tmlower;
using namespace tmlower::litmus;
using isa::Exchange, isa::Joins;

static EffectSet only(unsigned Index) {
  EffectSet Set(Index + 1);
  Set.set(Index);
  return Set;
}

Effect &PathExplorer::addEffect(State &S, const MicroOp &Op,
                                TagSet Tags) const {
  Event New{S.Open.empty() ? Tags : Tags | S.Open[0].Begin->Tags, int(Index)};
  if (!S.Open.empty())
    New.Transaction = S.Transactions * Owner.Threads.size() + Index;
  return S.Run.Effects.emplace_back(
      Effect{.Happens = New, .Ctrl = S.Ctrl, .Offset = Op.Offset});
}

Effect &PathExplorer::addAccess(State &S, const MicroOp &Op, TagSet Tags,
                                Target At) const {
  Effect &New = addEffect(S, Op, Tags);
  New.Happens.Location = At.Address.Base;
  New.Start = At.Address.Number;
  New.Bytes = Op.Type.Bytes;
  New.Addr = At.On;
  bool EndsAlignedPair = New.Start / New.Bytes % 2 == 1;
  New.Joining = Op.Joining == Joins::Atomically && !EndsAlignedPair
                    ? Joins::Unordered
                    : Op.Joining;
  return New;
}

Tracked PathExplorer::read(State &S, const MicroOp &Op, TagSet Tags,
                           Target At) const {
  unsigned Here = S.Run.Effects.size(),
           Loaded = S.addTerm({Term::Read, Fn::Second, Op.Type, Here});
  addAccess(S, Op, Tags | TagSet{Tag::Read}, At).Carries = Loaded;
  return {0, int(Loaded), {only(Here), {}}};
}

Effect &PathExplorer::write(State &S, const MicroOp &Op, Target At,
                            const Tracked &Stored,
                            const EffectSet &PairedWith) const {
  Effect &New = addAccess(S, Op, Op.WriteTags | TagSet{Tag::Write}, At);
  New.Carries = S.termOf(Stored);
  New.Data = Stored.On;
  New.PairedWith = PairedWith;
  return New;
}

void PathExplorer::chooseAddress(State &S, const MicroOp &Op) {
  Tracked Address = S.get(Op.Address);
  unsigned Bytes = Op.Type.Bytes;
  if (Address.isKnown()) {
    Value At = Owner.Placed ? Owner.Placed->symbolic(Address.Constant)
                            : Address.Constant;
    bool IsValid = At.isAddress() && At.Number % Bytes == 0 &&
                   Owner.Locations[At.Base].contains(At.Number, Bytes);
    return IsValid ? access(S, Op, {At, Address.On})
                   : finish(S, Path::BadAddress, Op.Offset);
  }
  int Base = S.baseOf(Address);
  for (int Location = 0; Location < int(Owner.Locations.size()); ++Location)
    for (unsigned Start = 0; (Base < 0 || Base == Location) &&
                             Owner.Locations[Location].contains(Start, Bytes);
         Start += Bytes) {
      Value At = Value::address(Location, Start);
      Tracked Matches =
          S.compute(Fn::Equal, isa::U64, Address,
                    {Owner.Placed ? Owner.Placed->concrete(At) : At});
      if (State There = copy(S); There.assume(Matches, true, Op.Offset)) {
        access(There, Op, {At, Address.On});
        Waiting.push_back(std::move(There));
      }
      if (!S.assume(Matches, false, Op.Offset))
        return stop(S);
      checkLimits(S, Op);
    }
  finish(S, Path::BadAddress, Op.Offset);
}

void PathExplorer::access(State &S, const MicroOp &Op, Target At) {
  if (Op.What == MicroOp::Store)
    return (void)write(S, Op, At, S.get(Op.B), {});
  if (Op.What == MicroOp::StoreExclusive)
    return storeExclusive(S, Op, At);
  if (Op.What == MicroOp::CompareExchange) {
    ++S.Choices;
    bool Speculates =
        Options.Speculate && Op.Exchanges == Exchange::Speculative;
    for (int Way = Speculates ? 3 : 1; Way > 0; --Way)
      compareExchange(Waiting.emplace_back(copy(S)), Op, At, Way % 2 == 0,
                      Way > 1);
    return compareExchange(S, Op, At, true, false);
  }
  Tracked Given = S.get(Op.B),
          Old = S.Registers[Op.Result] = read(S, Op, Op.Tags, At);
  if (Op.What == MicroOp::Update) {
    Tracked New = S.compute(Op.Function, Op.Type, {0, Old.Term}, Given);
    Effect &Made = write(S, Op, At, New, Old.On.Plain);
    if (Op.Function != Fn::Second)
      Made.Happens.Tags.add(Tag::FromRead);
  } else if (Op.Tags.has(Tag::Exclusive)) {
    if (Op.Joining == Joins::Nothing)
      S.Reserved.clear();
    S.Reserved |= Old.On.Plain;
  }
}

void PathExplorer::storeExclusive(State &S, const MicroOp &Op, Target At) {
  auto Store = [&](State &In) {
    write(In, Op, At, In.get(Op.B), In.Consumed);
    In.Registers[Op.Result] = {0};
    if (Owner.Language->StatusDependsOn == Architecture::Status::Store)
      In.Registers[Op.Result].On.Plain = only(In.Run.Effects.size() - 1);
  };
  // The second half of a pair fares as the first did.
  if (Op.Joining != Joins::Nothing && S.Consumed.any())
    return Store(S);
  S.Consumed.clear();
  EffectSet Reserved = std::exchange(S.Reserved, {});
  const Effect *First =
      Reserved.any() ? &S.Run.Effects[Reserved.find_first()] : nullptr;
  if (First && First->Bytes == Op.Type.Bytes &&
      Value::address(First->Happens.Location, First->Start) == At.Address) {
    ++S.Choices;
    State &Stored = Waiting.emplace_back(copy(S));
    Stored.Consumed = Reserved;
    Store(Stored);
  }
  S.Registers[Op.Result] = {1};
}

/// \p Speculates picks the other of the two ways in which a speculative one may
/// succeed or fail.
void PathExplorer::compareExchange(State &S, const MicroOp &Op, Target At,
                                   bool Succeeds, bool Speculates) {
  Tracked Expected = S.get(Op.A), Given = S.get(Op.B),
          Old = read(S, Op, Succeeds ? Op.Tags : Op.FailTags, At),
          Equal = S.compute(Fn::Equal, Op.Type, Old, Expected);
  EffectSet Deciding = Equal.On.Plain | Equal.On.Picked;
  if ((Succeeds || Op.Exchanges != Exchange::Weak) &&
      !S.assume(Equal, Succeeds, Op.Offset))
    return stop(S);
  if (Succeeds || Speculates || Op.Exchanges == Exchange::AlwaysWrites) {
    Effect &Made =
        write(S, Op, At, Succeeds ? Given : Tracked{0, Old.Term}, Old.On.Plain);
    Made.Data.Picked |= Deciding;
    if (!Succeeds)
      Made.Happens.Tags.add(Tag::FromRead);
  }
  if (Op.Success >= 0)
    S.Registers[Op.Success] = {Succeeds, -1, Old.On};
  // What it read is then known, and later comparisons with it need not fork.
  Tracked Result =
      Succeeds ? S.compute(Fn::Second, Op.Type, {}, Expected) : Old;
  Result.On = Succeeds && Speculates ? Dependencies{Expected.On.Plain, Deciding}
                                     : Old.On;
  S.Registers[Op.Result] = std::move(Result);
}
