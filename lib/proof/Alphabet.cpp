#include "proof/Alphabet.h"

#include "confirm/Program.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::proof;

static constexpr TagSet InitialWrite{Tag::Write, Tag::Initial};

namespace {
/// Reads the pieces off executionsOf, which is what compiling means.
class CodeReader {
public:
  CodeReader(const ProgramScope &Scope, Alphabet &Into)
      : Scope(Scope), Map(*Scope.Map), Into(Into) {}

  void read() {
    for (const Row *Each : Scope.Rows)
      add(Piece::Operation, false, {Each});
    if (!Map.hasTransactions())
      return;
    for (const Row *Each : Map.OnlyAtomicBlocks ? Scope.PlainRows : Scope.Rows)
      add(Piece::Operation, true, {Each});
    for (const Row &Begin : Map.alternatives(RowId::Begin))
      if (!Scope.WithLock)
        add(Piece::Begins, false, {&Begin});
      else
        for (const Row &Subscribe : Map.alternatives(RowId::Subscribe))
          add(Piece::Begins, false, {&Begin, &Subscribe});
    for (const Row &Each : Map.alternatives(RowId::Commit))
      add(Piece::Commits, true, {&Each});
    if (!Scope.WithLock)
      return;
    for (const Row &Each : Map.alternatives(RowId::LockAcquire))
      add(Piece::Locks, false, {&Each});
    for (const Row &Each : Map.alternatives(RowId::LockRelease))
      add(Piece::Unlocks, false, {&Each});
  }

private:
  /// A store follows them, to show which of their branches outlast them.
  ExecutionPair compile(std::vector<const Row *> Rows) const {
    Rows.push_back(&Map.row(RowId::StorePlain));
    Program P{Map.Target, Scope.BlockRelation == Base::Scr, {{}}};
    for (const Row *Each : Rows) {
      Operation &Op = P.Threads[0].emplace_back(Operation{*Each});
      Op.Location = Op.section() < Section::Fence ? 0 : Event::None;
      Op.Accesses = accessesOf(*Each);
    }
    return executionsOf(P);
  }

  void add(Piece::Role Is, bool StartsInside, std::vector<const Row *> Rows) {
    Piece &New = Into.Pieces.emplace_back(Piece{Is, Rows.back()});
    bool EndsInside =
        Is == Piece::Operation ? StartsInside : Is == Piece::Begins;
    auto Gap = [&](bool IsInside) {
      return *(IsInside ? Into.GapInHardware : Into.GapOutside);
    };
    BlockKind In = Is == Piece::Operation ? Into.Sites[Gap(StartsInside)].In
                                          : BlockKind::None;
    if (StartsInside)
      Rows.insert(Rows.begin(), &Map.row(RowId::Begin));
    ExecutionPair Run = compile(Rows);
    const auto &Origins = Run.Origins[0];

    // For each point, its event or else the one that stands for it.
    std::vector<std::optional<unsigned>> Events{std::nullopt};
    New.Points.push_back(Gap(StartsInside));
    if (Is == Piece::Operation && rowInfo(New.Code->Id).In == Section::Fence) {
      addPoint(New, {.Source = {}, .Target = {}, .In = In});
      Events.emplace_back();
    }
    for (size_t At = StartsInside; At < Rows.size(); ++At)
      for (unsigned Index : Origins[At].Target) {
        addEvent(New, Run.Target.Events[Index], In);
        Events.emplace_back(Index);
      }
    New.Points.push_back(Gap(EndsInside));
    Events.emplace_back(Origins.back().Target.front());

    for (unsigned Index : Origins[Rows.size() - 1].Source) {
      const Event &E = Run.Source.Events[Index];
      unsigned Image = E.is(Tag::Read)    ? *New.LastRead
                       : E.is(Tag::Write) ? *New.LastWrite
                                          : 1;
      Into.Sites[New.Points[Image]].Source = allTags(E);
    }
    addLinks(New, Run.Target, Events);
  }

  static TagSet allTags(const Event &E) {
    return E.is(Tag::Committed) ? E.Tags | TagSet{Tag::Committed} : E.Tags;
  }

  void addPoint(Piece &Of, Site New) {
    New.Piece = Into.Pieces.size() - 1;
    New.Index = Of.Points.size();
    Of.Points.push_back(Into.Sites.size());
    Into.Sites.push_back(New);
  }

  void addEvent(Piece &Of, const Event &E, BlockKind In) {
    Site New{std::nullopt, allTags(E),
             E.is(Tag::Committed) ? BlockKind::Hardware : In};
    Section From = rowInfo(Of.Code->Id).In;
    if (E.Location != Event::None)
      New.Touches = From == Section::Lock    ? Site::Lock
                    : From == Section::Fence ? Site::Stack
                                             : Site::Data;
    if (New.Touches == Site::Data)
      New.Widths = Of.Code->Widths;
    if (E.is(Tag::Read))
      Of.LastRead = Of.Points.size();
    if (E.is(Tag::Write))
      Of.LastWrite = Of.Points.size();
    addPoint(Of, New);
  }

  void addLinks(Piece &Of, const Execution &X,
                const std::vector<std::optional<unsigned>> &Events) const {
    size_t Size = Of.Points.size();
    Of.Links.assign(Size, std::vector(Size, yes(Fact::Po)));
    for (size_t I = 0; I < Size; ++I)
      for (size_t J = I + 1; J < Size; ++J) {
        const Site &From = Into.Sites[Of.Points[I]],
                   &To = Into.Sites[Of.Points[J]];
        auto Has = [&](const Relation &Edges) {
          return Events[I] && Events[J] && Edges.has(*Events[I], *Events[J]);
        };
        Link &Known = Of.Links[I][J];
        Known = Known + Link::of(Fact::SameRow, I > 0 && J + 1 < Size) +
                Link::of(Fact::Loc, From.Touches && To.Touches) +
                Link::of(Fact::Rmw, Has(X.Rmw));
        if (From.In == BlockKind::Hardware && To.In == BlockKind::Hardware)
          Known = Known + yes(Fact::Block);
        if (Has(X.Ctrl))
          Known = Known + yes(Fact::Ctrl);
        if (Has(X.Data))
          Known = Known + yes(Fact::Data);
      }
  }

  const ProgramScope &Scope;
  const Mapping &Map;
  Alphabet &Into;
};
} // namespace

static Alphabet withInitialWrite() {
  Alphabet New;
  New.Sites.push_back(
      {InitialWrite, InitialWrite, BlockKind::None, Site::Anywhere});
  return New;
}

Alphabet Alphabet::ofCompiledCode(const ProgramScope &Scope) {
  Alphabet New = withInitialWrite();
  New.BlockRelation = Scope.BlockRelation;
  // checkRowShape lets a row have one store only, as its last access.
  New.HasWholeUpdates = true;
  New.GapInHardware = New.Sites.size();
  New.Sites.push_back({std::nullopt, std::nullopt, BlockKind::Hardware});
  New.GapOutside = New.Sites.size();
  New.Sites.push_back(
      {std::nullopt, std::nullopt,
       Scope.WithLock ? BlockKind::MaybeLocked : BlockKind::None});
  CodeReader(Scope, New).read();
  return New;
}

Alphabet Alphabet::ofExecutions(const std::vector<std::vector<TagSet>> &Forms,
                                bool HasWholeUpdates) {
  Alphabet New = withInitialWrite();
  New.HasWholeUpdates = HasWholeUpdates;
  for (const std::vector<TagSet> &Form : Forms) {
    Piece &Own = New.Pieces.emplace_back();
    Own.Links = {{{}, yes(Fact::Po, Fact::SameRow, Fact::Loc, Fact::Rmw)}};
    for (auto [Index, Tags] : llvm::enumerate(Form)) {
      Own.Points.push_back(New.Sites.size());
      New.Sites.push_back(
          {Tags, Tags,
           Tags.has(Tag::Committed) ? BlockKind::Hardware : BlockKind::None,
           Tags.has(Tag::Fence) ? Site::Nothing : Site::Data, AnyWidth,
           int(New.Pieces.size() - 1), unsigned(Index)});
    }
  }
  return New;
}

SiteSet Alphabet::in(BlockKind Kind) const {
  return sitesWhere([&](const Site &Each) { return Each.In == Kind; });
}

SiteSet Alphabet::events(Side Of) const {
  return sitesWhere([&](const Site &Each) { return Each.tags(Of); });
}

SiteSet Alphabet::tagged(Tag T, Side Of) const {
  return sitesWhere([&](const Site &Each) { return Each.is(T, Of); });
}

SiteSet Alphabet::accesses(Side Of) const {
  return tagged(Tag::Read, Of) | tagged(Tag::Write, Of);
}

SiteSet Alphabet::writeBacks() const {
  return sitesWhere([](const Site &Each) {
    return Each.is(Tag::Write) && Each.Touches == Site::Data && !Each.Source;
  });
}

Link Alphabet::withinPiece(SiteId From, SiteId To) const {
  const Piece &Own = Pieces[Sites[From].Piece];
  unsigned I = Sites[From].Index, J = Sites[To].Index;
  return I == J  ? yes(Fact::Same, Fact::SameRow)
         : I < J ? Own.Links[I][J]
                 : Own.Links[J][I].flipped();
}

/// What the kinds of two points rule out from the first to the second.
static Link excludedBetween(const Site &From, const Site &To) {
  using enum Fact;
  Link Known;
  auto Unless = [&](bool Possible, Link Excluded) {
    Known = Possible ? Known : Known + Excluded;
  };
  Unless(&From == &To, no(Same));
  Unless(From.Piece >= 0 && From.Piece == To.Piece, no(SameRow));
  Unless(!From.is(Tag::Initial), no(Po, PoBack));
  Unless(!To.is(Tag::Initial), no(Onward));
  Unless(From.is(Tag::Write) && To.is(Tag::Read), no(Rf));
  Unless(From.is(Tag::Read) && To.Touches, no(Addr));
  Unless(From.is(Tag::Read) && To.is(Tag::Write), no(Data, Rmw));
  Unless(From.Touches, no(Ctrl));
  return Known;
}

std::optional<Link> Alphabet::complete(const Theory &Using, Link Known,
                                       SiteId FromId, SiteId ToId) const {
  const Site &From = Sites[FromId], &To = Sites[ToId];
  bool SharesMemory = From.Touches == To.Touches ||
                      From.Touches == Site::Anywhere ||
                      To.Touches == Site::Anywhere;
  std::optional<Link> All = Using.consequences(
      Known + excludedBetween(From, To) + excludedBetween(To, From).flipped() +
      Link::of(Fact::HasWrite, From.is(Tag::Write) || To.is(Tag::Write)) +
      Link::of(Fact::MayShareLocation, From.Touches && To.Touches &&
                                           SharesMemory &&
                                           (From.Widths & To.Widths)) +
      Link::of(Fact::InHardware,
               From.In == BlockKind::Hardware && To.In == BlockKind::Hardware) +
      Link::of(Fact::MayShareBlock,
               From.In != BlockKind::None && From.In == To.In));
  if (All && From.Piece >= 0 &&
      (All->has(Fact::SameRow) || All->has(Fact::Same)))
    return Using.consequences(*All + withinPiece(FromId, ToId));
  return All;
}
