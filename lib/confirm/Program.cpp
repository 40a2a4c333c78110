#include "confirm/Program.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace tmlower;
using Status = Architecture::Status;

std::vector<Access> tmlower::accessesOf(const Row &Code) {
  std::vector<Access> Accesses;
  for (const Instruction *Each : Code.Instructions) {
    if (Each->reads())
      Accesses.push_back({false});
    if (Each->writes())
      Accesses.push_back({true});
  }
  return Accesses;
}

TagSet tmlower::sourceTags(const Row &Code) {
  const RowInfo &Info = rowInfo(Code.Id);
  if (!Info.Order)
    return {};
  TagSet Tags{*Info.Order, Info.In == Section::Fence ? Tag::Fence : Tag::A};
  if (Info.In == Section::Rmw || Info.Cas)
    for (const Instruction *Each : Code.Instructions)
      if (Each->Tags.has(Tag::NoReturn))
        Tags.add(Tag::NoReturn);
  return Tags;
}

std::vector<Row> tmlower::rowsUsedBy(const Program &P) {
  std::vector<Row> Used;
  for (const auto &Thread : P.Threads)
    for (const Operation &Op : Thread)
      if (llvm::none_of(Used, [&](const Row &Each) {
            return Each.Id == Op.Code.Id &&
                   Each.Instructions == Op.Code.Instructions;
          }))
        Used.push_back(Op.Code);
  std::ranges::sort(
      Used, {}, [](const Row &Each) { return std::pair(Each.Id, Each.str()); });
  return Used;
}

std::vector<std::pair<unsigned, unsigned>> ExecutionPair::pi() const {
  std::vector<std::pair<unsigned, unsigned>> Pairs;
  for (const auto &Thread : Origins)
    for (const Origin &Each : Thread)
      for (unsigned From : Each.Source)
        for (unsigned To : Each.Target)
          if (Each.Source.size() == 1 || Source.Events[From].is(Tag::Write) ==
                                             Target.Events[To].is(Tag::Write))
            Pairs.emplace_back(From, To);
  return Pairs;
}

namespace {
class PairBuilder {
public:
  explicit PairBuilder(const Program &P) : P(P) {
    Pair.Target.Language = P.Target;
    for (const auto &Thread : P.Threads)
      for (const Operation &Op : Thread)
        while (Op.Location >= int(Pair.Source.LocationNames.size()))
          for (Execution *X : {&Pair.Source, &Pair.Target})
            X->LocationNames.push_back(
                generatedLocationName(X->LocationNames.size()));
  }

  ExecutionPair build() {
    for (auto [Number, Thread] : llvm::enumerate(P.Threads)) {
      InSource.Thread = InTarget.Thread = int(Number);
      auto &Origins = Pair.Origins.emplace_back();
      for (const Operation &Op : Thread)
        Origins.push_back(add(Op));
    }
    finishTarget();
    finishSource();
    return Pair;
  }

private:
  using Edges = std::vector<std::pair<unsigned, unsigned>>;

  static unsigned append(Execution &X, Event New, TagSet Tags, int Location) {
    New.Tags = Tags;
    New.Location = Tags.has(Tag::Fence) ? Event::None : Location;
    X.Events.push_back(New);
    return X.size() - 1;
  }

  int targetLocation(const Operation &Op) {
    if (Op.Location != Event::None || Op.Accesses.empty())
      return Op.Location;
    // A fence that is a locked instruction works on a stack slot of its own.
    auto &Names = Pair.Target.LocationNames;
    std::string Name = Op.section() == Section::Lock
                           ? "m"
                           : "stack" + std::to_string(Names.size());
    if (!llvm::is_contained(Names, Name))
      Names.push_back(Name);
    return llvm::find(Names, Name) - Names.begin();
  }

  ExecutionPair::Origin add(const Operation &Op) {
    if (Op.opensBlock()) {
      ++Blocks;
      (P.BlocksAreSections ? InSource.Section : InSource.Transaction) = Blocks;
      InSource.TransactionFails = InTarget.TransactionFails = Op.Cancels;
      InTarget.Section = InSource.Section;
    }
    ExecutionPair::Origin Made;
    LastRead = LastWrite = -1;
    addTargetEvents(Op, Made.Target);
    addSourceEvents(Op, Made.Source);
    if (Op.Guards) {
      Pair.Target.Events[LastRead].Guards = true;
      Branches.emplace_back(LastRead, Pair.Target.size());
    }
    if (Op.reads() && InSource.TransactionFails)
      ReadsBeforeCancel.push_back(LastRead);
    if (Op.closesBlock()) {
      // Cancelling is conditional on what the block read, or no test sees it.
      for (unsigned Read : std::exchange(ReadsBeforeCancel, {}))
        Branches.emplace_back(Read, Pair.Target.size());
      InSource = InTarget = {.Tags = {}, .Thread = InSource.Thread};
    }
    return Made;
  }

  void addTargetEvents(const Operation &Op, std::vector<unsigned> &Made) {
    int Location = targetLocation(Op);
    auto Next = Op.Accesses.begin();
    auto Add = [&](TagSet Tags) {
      Made.push_back(append(Pair.Target, InTarget, Tags, Location));
      if (!Tags.has(Tag::Fence))
        AccessAt[Made.back()] = *Next++;
      return int(Made.back());
    };
    bool OnStatus = false;
    for (const Instruction *Each : Op.Code.Instructions) {
      if (Each->reads())
        LastRead = Add(Each->Tags | TagSet{Tag::Read});
      if (Each->writes())
        LastWrite = Add(Each->WriteTags | TagSet{Tag::Write});
      OnStatus |= Each->What == Instruction::StoreExclusive;
      if (Each->writes() && Each->What != Instruction::Store)
        TargetRmw.emplace_back(LastRead, LastWrite);
      if (Each->What == Instruction::Fence)
        Add(Each->Tags | TagSet{Tag::Fence});
      auto Tested = OnStatus ? P.Target->StatusDependsOn : Status::Load;
      if (Each->What == Instruction::Branch && Tested != Status::Nothing)
        Branches.emplace_back(Tested == Status::Load ? LastRead : LastWrite,
                              Pair.Target.size());
      if (Each->What == Instruction::Begin)
        InTarget.Transaction = Blocks;
      if (Each->What == Instruction::Commit)
        InTarget.Transaction = Event::None;
    }
    if (LastWrite < 0)
      return;
    if (Op.section() == Section::Load)
      WritesBack[LastWrite] = LastRead;
    Pair.Target.Events[LastWrite].Value = Op.Code.Id != RowId::LockRelease;
  }

  void addSourceEvents(const Operation &Op, std::vector<unsigned> &Made) {
    auto Add = [&](TagSet Tags, int Image) {
      Made.push_back(append(Pair.Source, InSource, Tags, Op.Location));
      ImageOf.push_back(Image);
    };
    TagSet Tags = sourceTags(Op.Code);
    if (Op.section() == Section::Fence)
      Add(Tags, -1);
    if (Op.reads()) {
      Add(Tags | TagSet{Tag::Read}, LastRead);
      Pair.Source.Events.back().Guards = Op.Guards;
      Pair.Source.Events.back().Compares = rowInfo(Op.Code.Id).Cas;
    }
    Tags.remove(Tag::NoReturn);
    if (Op.section() == Section::Store || Op.section() == Section::Rmw)
      Add(Tags | TagSet{Tag::Write}, LastWrite);
    if (Op.section() == Section::Rmw)
      SourceRmw.emplace_back(Made[0], Made[1]);
  }

  /// Returns the index of the first initial write.
  static unsigned addInitialWrites(Execution &X, const Edges &Rmw) {
    unsigned First = X.size();
    for (size_t L = 0; L < X.LocationNames.size(); ++L)
      append(X, {}, {Tag::Write, Tag::Initial}, int(L));
    X.resetRelations();
    for (auto [Read, Write] : Rmw)
      X.Rmw.add(Read, Write);
    for (unsigned I = 0; I < First; ++I)
      if (X.Events[I].is(Tag::Write))
        X.Co.add(First + X.Events[I].Location, I);
    return First;
  }

  static void addBranch(Execution &X, unsigned Read, unsigned From) {
    for (unsigned I = From; I < X.size(); ++I)
      if (X.Events[I].Thread == X.Events[Read].Thread)
        X.Ctrl.add(Read, I);
  }

  void finishTarget() {
    Execution &X = Pair.Target;
    unsigned Initial = addInitialWrites(X, TargetRmw);
    for (auto [Read, From] : Branches)
      addBranch(X, Read, From);
    for (auto [Write, Read] : WritesBack)
      if (!X.Events[Write].is(Tag::SingleInstruction))
        X.Data.add(Read, Write);
    for (const auto &[I, Own] : AccessAt) {
      int Location = X.Events[I].Location;
      if (!Own.Writes && Own.ReadsFrom == Access::Initial)
        X.Rf.add(Initial + Location, I);
      for (const auto &[J, Other] : AccessAt) {
        if (!Other.Writes || X.Events[J].Location != Location)
          continue;
        if (Own.Writes ? Other.Id < Own.Id : Other.Id == Own.ReadsFrom)
          (Own.Writes ? X.Co : X.Rf).add(J, I);
      }
    }
    // Each source store writes its place in co.
    for (int Write : ImageOf)
      if (Write >= 0 && X.Events[Write].is(Tag::Write))
        X.Events[Write].Value = 1 + llvm::count_if(ImageOf, [&](int Other) {
                                  return Other >= 0 && X.Co.has(Other, Write);
                                });
    for (size_t Round = 0; Round <= WritesBack.size(); ++Round) {
      for (auto [Write, Read] : WritesBack)
        X.Events[Write].Value = X.Events[Read].Value;
      X.Rf.forEachPair([&](unsigned Write, unsigned Read) {
        X.Events[Read].Value = X.Events[Write].Value;
      });
    }
  }

  void finishSource() {
    Execution &X = Pair.Source;
    unsigned Initial = addInitialWrites(X, SourceRmw);
    for (unsigned I = 0; I < Initial; ++I) {
      if (ImageOf[I] >= 0)
        X.Events[I].Value = Pair.Target.Events[ImageOf[I]].Value;
      if (X.Events[I].Guards)
        addBranch(X, I, I + (X.Rmw.hasSuccessor(I) ? 2 : 1));
    }
    for (unsigned I = 0; I < X.size(); ++I)
      for (unsigned J = 0; J < X.size(); ++J) {
        const Event &From = X.Events[I], &To = X.Events[J];
        if (!From.is(Tag::Write) || From.Location != To.Location)
          continue;
        if (To.is(Tag::Write) ? From.Value < To.Value : From.Value == To.Value)
          (To.is(Tag::Write) ? X.Co : X.Rf).add(I, J);
      }
  }

  const Program &P;
  ExecutionPair Pair;
  /// The thread and block that the next event joins.
  Event InSource, InTarget;
  int Blocks = 0, LastRead = -1, LastWrite = -1;
  /// For each source event, the target access that carries its value.
  std::vector<int> ImageOf;
  std::map<unsigned, Access> AccessAt;
  std::map<unsigned, unsigned> WritesBack;
  std::vector<unsigned> ReadsBeforeCancel;
  /// An access, and the first event after a branch on it.
  Edges Branches;
  Edges SourceRmw, TargetRmw;
};
} // namespace

ExecutionPair tmlower::executionsOf(const Program &P) {
  return PairBuilder(P).build();
}
