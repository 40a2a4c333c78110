// Works out the values in a candidate. Memory is little-endian.
#include "litmus/Candidate.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;
using isa::U128;

/// \p Bytes of \p Whole from its byte \p From on, moved to byte \p To.
static Value moved(Value Whole, unsigned From, unsigned Bytes, unsigned To) {
  Value Part =
      apply(Fn::ShiftRight, U128, Whole, 8 * From).as(isa::unsignedOf(Bytes));
  return apply(Fn::ShiftLeft, U128, Part, 8 * To);
}

Value Candidate::initialBytes(unsigned Index, unsigned Start,
                              unsigned Bytes) const {
  const Location &Of = Run.Locations[Index];
  unsigned Size = Of.IsArray ? Of.Type.Bytes : 16;
  Value Result = 0;
  for (unsigned At = Start, Taken; At < Start + Bytes; At += Taken) {
    Taken = std::min(Size - At % Size, Start + Bytes - At);
    Result = apply(Fn::Or, U128, Result,
                   moved(Of.Initial[At / Size], At % Size, Taken, At - Start));
  }
  return Result;
}

/// Neighbouring cells from one write are taken together, so that an address
/// stays whole.
template <typename Function>
std::optional<Value> Candidate::assemble(unsigned Location, unsigned Start,
                                         unsigned Bytes, Function WriteOfCell) {
  Value Result = 0;
  unsigned From = Start, End = Start + Bytes;
  // Event zero is an initial write, and stands for them all.
  int Writer = 0;
  auto TakeUpTo = [&](unsigned To) {
    if (To <= From)
      return true;
    const Effect *Write = Writer ? EffectOf[Writer] : nullptr;
    std::optional<Value> Whole =
        Write ? valueOf(Writer) : initialBytes(Location, From, To - From);
    if (Whole)
      Result = apply(Fn::Or, U128, Result,
                     moved(*Whole, Write ? From - Write->Start : 0, To - From,
                           From - Start));
    From = To;
    return Whole.has_value();
  };
  auto SwitchTo = [&](int Next, unsigned At) {
    if (Next < 0)
      return false;
    if (EffectOf.empty() || EffectOf[Next] == EffectOf[Writer])
      return true;
    bool Known = TakeUpTo(At);
    Writer = EffectOf[Next] ? Next : 0;
    return Known;
  };
  Span Covered = cellsOf(Location, Start, Bytes);
  unsigned Reached = Start;
  for (unsigned Part = 0; Part < Covered.Count; ++Part) {
    const Cell &Each = Cells[Covered.First + Part];
    if ((Each.Start > Reached && !SwitchTo(0, Reached)) ||
        !SwitchTo(WriteOfCell(Each, Part), Each.Start))
      return std::nullopt;
    Reached = Each.Start + Each.Bytes;
  }
  if ((Reached < End && !SwitchTo(0, Reached)) || !TakeUpTo(End))
    return std::nullopt;
  return Result;
}

std::optional<Value> Candidate::valueRead(unsigned Thread, const Term &Read) {
  const Effect &Load = (*Chosen)[Thread]->Effects[Read.A];
  unsigned First = EventsOf[Thread][Read.A].First;
  std::optional<Value> Bytes = assemble(
      Load.Happens.Location, Load.Start, Load.Bytes,
      [&](const Cell &, unsigned Part) { return Source[First + Part]; });
  return Bytes ? Bytes->as(Read.Type) : Bytes;
}

std::optional<Value> Candidate::valueOf(unsigned Event) {
  return valueOf(X.Events[Event].Thread, EffectOf[Event]->Carries);
}

/// A loop can make a chain of terms too long to follow by recursion.
std::optional<Value> Candidate::valueOf(unsigned Thread, unsigned Wanted) {
  const Path &Own = *(*Chosen)[Thread];
  Slot *Table = &Slots[FirstSlot[Thread]];
  size_t Bottom = Pending.size();
  // A term that is being worked out has no value, which ends a cycle.
  auto Needs = [&](unsigned Index) {
    if (Table[Index].Round == Round)
      return false;
    Table[Index] = {Round, std::nullopt};
    Pending.push_back(Index);
    return true;
  };
  for (Needs(Wanted); Pending.size() > Bottom;) {
    unsigned Index = Pending.back();
    const Term &T = Own.Terms[Index];
    std::optional<Value> &Result = Table[Index].Held;
    if (T.What == Term::Constant) {
      Result = Own.Constants[T.A];
    } else if (T.What == Term::Read) {
      Result = valueRead(Thread, T);
    } else if (T.What == Term::Computed) {
      if (Needs(T.A) || Needs(T.B))
        continue;
      if (Table[T.A].Held && Table[T.B].Held)
        Result = apply(T.Function, T.Type, *Table[T.A].Held, *Table[T.B].Held);
    } else {
      if (Needs(T.C))
        continue;
      const std::optional<Value> &Condition = Table[T.C].Held;
      unsigned Taken = !Condition || Condition->isUndefined() ? T.C
                       : *Condition != 0                      ? T.A
                                                              : T.B;
      if (Needs(Taken))
        continue;
      Result = Table[Taken].Held;
    }
    Pending.pop_back();
  }
  return Table[Wanted].Held;
}

Value Candidate::finalValue(Place Where) {
  if (Where.Thread >= 0)
    return valueOf(Where.Thread,
                   (*Chosen)[Where.Thread]->Registers[Where.Index])
        .value_or(Value::undefined());
  const Location &Of = Run.Locations[Where.Index];
  unsigned Bytes = Of.HasOwnType ? Of.Type.Bytes : 8;
  auto LastWrite = [&](const Cell &Each, unsigned) {
    return int(*llvm::find_if(llvm::reverse(Each.Writes), [&](unsigned Write) {
      return !X.Events[Write].is(Tag::Failed);
    }));
  };
  return assemble(Where.Index, Where.Element * Bytes, Bytes, LastWrite)
      .value_or(Value::undefined());
}

Execution Candidate::described() {
  Execution Result = X;
  for (const Cell &Each : Cells) {
    const Location &In = Run.Locations[Each.Location];
    Result.LocationNames.push_back(
        In.IsArray && Each.Bytes == In.Type.Bytes
            ? Run.nameOf({-1, int(Each.Location), Each.Start / Each.Bytes})
            : Run.show(Value::address(Each.Location, Each.Start), U128));
  }
  for (auto [Index, E] : llvm::enumerate(Result.Events)) {
    std::string &Text = Result.ValueNames.emplace_back();
    if (E.Location == Event::None)
      continue;
    const Cell &Own = Cells[E.Location];
    Value Whole = EffectOf[Index]
                      ? valueOf(Index).value_or(Value::undefined())
                      : initialBytes(Own.Location, Own.Start, Own.Bytes);
    IntType Type{uint8_t(Own.Bytes), Run.Locations[Own.Location].Type.Signed};
    Value Held =
        moved(Whole, EffectOf[Index] ? Own.Start - EffectOf[Index]->Start : 0,
              Own.Bytes, 0)
            .as(Type);
    E.Value = Held.Number;
    Text = Run.show(Held, Type);
  }
  return Result;
}
