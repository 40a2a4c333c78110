#include "execution/Execution.h"

#include <algorithm>
#include <stdexcept>
#include <string_view>

using namespace tmlower;

static constexpr Relation Execution::*AllRelations[] = {
    &Execution::Rf,       &Execution::Co,       &Execution::Rmw,
    &Execution::Addr,     &Execution::Data,     &Execution::Ctrl,
    &Execution::PickAddr, &Execution::PickData, &Execution::PickCtrl};

void Execution::resetRelations() {
  for (auto Edges : AllRelations)
    (this->*Edges).reset(size());
}

void Execution::computeBase(Base Which, Relation &Result) const {
  auto Relate = [&](auto Related) {
    for (unsigned I = 0; I < size(); ++I)
      for (unsigned J = 0; J < size(); ++J)
        if (Related(Events[I], Events[J]))
          Result.add(I, J);
  };
  auto Share = [](const Event &A, const Event &B, int Event::*Field) {
    return A.*Field != Event::None && A.*Field == B.*Field;
  };
  Result.reset(size());
  switch (Which) {
  case Base::Po:
    return Relate([&](const Event &A, const Event &B) {
      return &A < &B && Share(A, B, &Event::Thread) &&
             !Share(A, B, &Event::Unordered);
    });
  case Base::Loc:
    return Relate([&](const Event &A, const Event &B) {
      return Share(A, B, &Event::Location);
    });
  case Base::Int:
    return Relate([&](const Event &A, const Event &B) {
      return &A == &B || Share(A, B, &Event::Thread);
    });
  case Base::Stxn:
  case Base::Ftxn:
    return Relate([&](const Event &A, const Event &B) {
      return Share(A, B, &Event::Transaction) &&
             A.TransactionFails == (Which == Base::Ftxn);
    });
  case Base::Scr:
    return Relate([&](const Event &A, const Event &B) {
      return Share(A, B, &Event::Section);
    });
  case Base::Si:
    return Relate([&](const Event &A, const Event &B) {
      return (&A == &B && A.Location != Event::None) ||
             Share(A, B, &Event::Access);
    });
  case Base::PickAddr:
  case Base::PickData:
  case Base::PickCtrl:
    Result = Which == Base::PickAddr   ? PickAddr
             : Which == Base::PickData ? PickData
                                       : PickCtrl;
    return;
  case Base::Fr:
    return Rf.forEachPair([&](unsigned Write, unsigned Read) {
      Co.forEachSuccessor(Write,
                          [&](unsigned Later) { Result.add(Read, Later); });
    });
  default:
    const Relation *Stored[] = {&Rf, &Co, nullptr, &Rmw, &Addr, &Data, &Ctrl};
    Result = *Stored[unsigned(Which) - unsigned(Base::Rf)];
  }
}

Execution Execution::restrictedTo(const std::vector<unsigned> &Kept) const {
  Execution Part = *this;
  Part.Events.clear();
  Part.ValueNames.clear();
  for (unsigned Index : Kept)
    Part.Events.push_back(Events[Index]);
  Part.resetRelations();
  for (auto Edges : AllRelations)
    for (unsigned I = 0; I < Kept.size(); ++I)
      for (unsigned J = 0; J < Kept.size(); ++J)
        if ((this->*Edges).has(Kept[I], Kept[J]))
          (Part.*Edges).add(I, J);
  return Part;
}

int64_t Execution::finalValue(int Location) const {
  int Last = -1;
  for (unsigned I = 0; I < size(); ++I) {
    const Event &E = Events[I];
    if (E.is(Tag::Write) && E.Location == Location && !E.is(Tag::Failed) &&
        (Last < 0 || Co.has(Last, I)))
      Last = int(I);
  }
  return Last < 0 ? 0 : Events[Last].Value;
}

std::string Execution::valueName(unsigned Index) const {
  return ValueNames.empty() ? std::to_string(Events[Index].Value)
                            : ValueNames[Index];
}

unsigned Execution::numThreads() const {
  int Last = Event::None;
  for (const Event &Each : Events)
    Last = std::max(Last, Each.Thread);
  return Last + 1;
}

unsigned Execution::sourceOf(unsigned Read) const {
  for (unsigned Write = 0; Write < size(); ++Write)
    if (Rf.has(Write, Read))
      return Write;
  throw std::logic_error("a read with no rf edge");
}

std::string tmlower::generatedLocationName(unsigned Index) {
  constexpr std::string_view Letters = "xyzwvu";
  if (Index < Letters.size())
    return std::string(1, Letters[Index]);
  return "x" + std::to_string(Index);
}
