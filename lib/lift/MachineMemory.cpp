// The accesses of a compiled function: to the test's locations, to its stack,
// and to the little else that it may touch.
#include "lift/Machine.h"

using namespace tmlower;
using namespace tmlower::lift;
using isa::U128;

static bool isNear(Int Address, Int Base) {
  constexpr Int RegionBytes = 1 << 20;
  return Address > Base - RegionBytes && Address < Base + RegionBytes;
}

Machine::Datum Machine::access(const MicroOp &Op) {
  Datum At = get(Op.Address);
  if (!At.Known || Options.Locations.symbolic(*At.Known).isAddress())
    return accessShared(Op, At);
  if (Op.What == MicroOp::Load)
    return loadPrivate(At.Known->Number, Op.Type);
  if (Op.What != MicroOp::Store)
    Instructions.fail("it updates memory that is not a location of the test");
  storePrivate(At.Known->Number, Op.Type.Bytes, get(Op.B));
  return Datum::of(0);
}

static Instruction::Kind kindOf(const MicroOp &Op) {
  switch (Op.What) {
  case MicroOp::Load:
    return Op.Tags.has(Tag::Exclusive) ? Instruction::LoadExclusive
                                       : Instruction::Load;
  case MicroOp::Store:
    return Instruction::Store;
  case MicroOp::StoreExclusive:
    return Instruction::StoreExclusive;
  default:
    return Instruction::Swap;
  }
}

Machine::Datum Machine::accessShared(const MicroOp &Op, const Datum &At) {
  Instruction::Kind Kind = kindOf(Op);
  std::optional<Int> Performed;
  if (Options.Concrete && At.Known)
    Performed = perform(Op, At.Known->Number - litmus::Layout::First);
  else
    record(Kind, Op);
  if (Kind == Instruction::StoreExclusive && Performed == 1)
    return Datum::of(1);
  MicroOp New = Op;
  New.A = operand(get(Op.A));
  New.B = operand(get(Op.B));
  New.Address = operand(At);
  Datum Result = emit(New);
  Result.Known = Performed;
  // The halves of a pair are one access.
  Result.LastAccess = Now.Accesses += Op.Joining == isa::Joins::Nothing;
  if (Kind == Instruction::LoadExclusive)
    Now.Reserved = Result;
  if (Kind != Instruction::StoreExclusive)
    return Result;
  // A failed attempt only adds a read.
  Into.Code.push_back({.What = MicroOp::Branch,
                       .Function = Fn::NotEqual,
                       .A = operand(Result),
                       .Target = DeadEnd});
  if (Target.StatusDependsOn == Architecture::Status::Load &&
      Now.Reserved.Register >= 0)
    Result.Register =
        compute(Fn::Xor, U128, Now.Reserved, Now.Reserved).Register;
  Result.Known = 0;
  return Result;
}

void Machine::disturb(const MicroOp &Next) {
  const Scenario &Given = *Options.Concrete;
  if (Given.RivalAfter > 0 && Footprints.size() == Given.RivalAfter &&
      !std::exchange(RivalHasStored, true)) {
    Memory = Given.Rival;
    LostReservation = true;
  }
  if (kindOf(Next) == Instruction::LoadExclusive)
    LostReservation = false;
  if (Next.What == MicroOp::StoreExclusive && Given.FirstStoreExclusiveFails &&
      !std::exchange(HasFailedOnce, true))
    LostReservation = true;
}

Int Machine::perform(const MicroOp &Op, Int At) {
  if (At < 0 || At + Op.Type.Bytes > 16)
    Instructions.fail("it accesses memory that is not a location of the test");
  auto Number = [&](const isa::Operand &Of) {
    std::optional<Value> Known = get(Of).Known;
    if (!Known || !Known->isNumber())
      Instructions.fail("it uses a value that is not defined");
    return Op.Type.wrap(Known->Number);
  };
  bool IsConditional = Op.What == MicroOp::StoreExclusive;
  if (Op.Joining == isa::Joins::Nothing)
    disturb(Op);
  if (IsConditional && LostReservation)
    return 1;
  unsigned Shift = 8 * At;
  Int Old = Op.Type.wrap(UnsignedInt(Memory) >> Shift);
  bool Fails = Op.What == MicroOp::CompareExchange && Old != Number(Op.A);
  noteAccess(Op, At, Fails);
  if (Op.What != MicroOp::Load && !Fails) {
    Fn Function = Op.What == MicroOp::Update ? Op.Function : Fn::Second;
    Int New = apply(Function, Op.Type, Old, Number(Op.B)).Number;
    Memory ^= UnsignedInt(Op.Type.asUnsigned().wrap(Old ^ New)) << Shift;
  }
  if (Op.Success >= 0)
    at(Now, Op.Success) = {Value(!Fails), -1, Now.Accesses + 1};
  return IsConditional ? 0 : Old;
}

void Machine::noteAccess(const MicroOp &Op, unsigned Start, bool Fails) {
  unsigned End = Start + Op.Type.Bytes;
  if (Op.Joining != isa::Joins::Nothing) {
    Footprint &Whole = Footprints.back();
    Whole = {Whole.Is, std::min(Whole.Start, Start), std::max(Whole.End, End),
             Op.Joining == isa::Joins::Atomically};
    return;
  }
  // A compare-and-swap that is tried again has served as a load.
  if (std::optional<size_t> Place = std::exchange(FailedExchange, {})) {
    const Instruction *&Tried = Now.Executed[*Place];
    const Instruction *Load =
        Target.instruction(Instruction::Load, Tried->Tags, {});
    Footprints.back().Is = Tried =
        Load ? Load : Target.instruction(Instruction::Load, {}, {});
  }
  record(kindOf(Op), Op);
  const Instruction *&Made = Now.Executed.back();
  if (Fails)
    FailedExchange = Now.Executed.size() - 1;
  if (Fails && Made->Failing)
    Made = Made->Failing.get();
  Footprints.push_back({Made, Start, End});
}

Machine::Datum Machine::stackByte(Int At) {
  auto After = Now.Stack.upper_bound(At);
  if (After == Now.Stack.begin())
    return Datum::of(uint8_t(Garbage));
  const auto &[Start, Own] = *std::prev(After);
  if (At >= Start + Own.Bytes)
    return Datum::of(uint8_t(Garbage));
  return compute(
      Fn::Second, isa::U8, Datum::of(0),
      compute(Fn::ShiftRight, U128, Own.Held, Datum::of(8 * (At - Start))));
}

Machine::Datum Machine::loadPrivate(Int At, IntType Type) {
  auto Converted = [&](const Datum &Of) {
    return compute(Fn::Second, Type, Datum::of(0), Of);
  };
  if (isNear(At, StackTop)) {
    if (auto Found = Now.Stack.find(At);
        Found != Now.Stack.end() && Found->second.Bytes >= Type.Bytes)
      return Converted(Found->second.Held);
    Datum Whole = Datum::of(0);
    for (unsigned Byte = Type.Bytes; Byte-- > 0;) {
      Whole = compute(Fn::ShiftLeft, U128, Whole, Datum::of(8));
      Whole = compute(Fn::Or, U128, Whole, stackByte(At + Byte));
    }
    return Converted(Whole);
  }
  // The runtime's pointer to its thread, once that is attached.
  if (isNear(At, ThreadLocal))
    return Converted(Datum::of(ThreadLocal));
  if (std::optional<Int> Constant = Code.constantAt(At, Type.Bytes))
    return Converted(Datum::of(*Constant));
  const char *Helpers = Target.Compiled.DispatchingHelpers;
  if (!Helpers || !Code.functionAt(Address).starts_with(Helpers))
    Instructions.fail("it accesses memory that is not a location of the test");
  return Datum::of(Options.HelperFlag);
}

void Machine::storePrivate(Int At, unsigned Bytes, const Datum &Stored) {
  if (isNear(At, StackTop)) {
    // What is left of the slots that it overlaps stays, byte by byte.
    std::map<Int, Slot> Kept{{At, {Stored, Bytes}}};
    auto Overlaps = [&](const auto &Each) {
      return Each.first < At + Bytes && At < Each.first + Each.second.Bytes;
    };
    for (const auto &Each : Now.Stack)
      for (Int Byte = Each.first;
           Overlaps(Each) && Byte < Each.first + Each.second.Bytes; ++Byte)
        if (Byte < At || Byte >= At + Bytes)
          Kept[Byte] = {stackByte(Byte), 1};
    std::erase_if(Now.Stack, Overlaps);
    return Now.Stack.merge(Kept);
  }
  UnsignedInt Word = UnsignedInt(At - Results) / 8;
  if (Bytes != 8 || Word >= 2 * Options.Results.size())
    Instructions.fail("it accesses memory that is not a location of the test");
  int Register = Options.Results[Word / 2];
  if (Word % 2 == 0)
    return Into.Code.push_back({MicroOp::Compute,
                                Register,
                                Fn::Second,
                                isa::U64,
                                {},
                                operand(Stored)});
  // The upper word is written second.
  Datum Upper = compute(Fn::ShiftLeft, U128, Stored, Datum::of(64));
  Into.Code.push_back({MicroOp::Compute, Register, Fn::Or, U128,
                       isa::Operand::in(Register), operand(Upper)});
}
