#include "proof/Bounds.h"

using namespace tmlower;
using namespace tmlower::proof;
using cat::NodeId;
using cat::Op;

Meaning proof::meaningOf(Base Relation, const Alphabet &Letters, Side Of) {
  using enum Fact;
  SiteSet All = Letters.events(Of), None = All - All;
  SiteSet Reads = Letters.tagged(Tag::Read, Of),
          Writes = Letters.tagged(Tag::Write, Of);
  // A source program is compiled from plain values, with no dependency.
  bool IsProgram = Of == Side::Source && Letters.isCompiled();
  bool IsDirect = !IsProgram || Letters.writeBacks().none();
  Meaning Never{{{}, None, None}};
  if (Of == Side::Source && Relation == Letters.BlockRelation)
    return {{yes(Block), All, All}};
  switch (Relation) {
  case Base::Po:
    return {{yes(Po), All, All}};
  case Base::Loc:
    return {{yes(Loc), All, All}};
  case Base::Int:
    return {{yes(SameThread), All, All}};
  case Base::Rf:
    return {{IsDirect ? yes(Rf) : yes(Loc), Writes, Reads}, IsDirect};
  case Base::Co:
    return {{yes(Onward), Writes, Writes}};
  case Base::Fr:
    return {{yes(Onward), Reads, Writes}, IsDirect};
  case Base::Rmw:
    return {{IsProgram ? yes(SameRow, Po) : yes(Rmw), All, All}};
  case Base::Addr:
    return IsProgram ? Never : Meaning{{yes(Addr), All, All}};
  case Base::Data:
    return IsProgram ? Never : Meaning{{yes(Data), All, All}};
  case Base::Ctrl:
    return IsProgram ? Meaning{{yes(Ctrl) + no(SameRow), Reads, All}, false}
                     : Meaning{{yes(Ctrl), All, All}};
  case Base::Stxn: {
    SiteSet Inside = Letters.tagged(Tag::Committed, Of);
    return {{yes(Block), Inside, Inside}};
  }
  case Base::Si:
    return {{yes(Same), Reads | Writes, Reads | Writes}};
  default:
    return Of == Side::Source ? Never : Meaning{{{}, All, All}, false};
  }
}

static Relation identityOn(const SiteSet &Sites) {
  Relation Result(Sites.size());
  for (SiteId Each : Sites.set_bits())
    Result.add(Each, Each);
  return Result;
}

static bool formsSet(const cat::Node &N, const std::vector<bool> &IsSet) {
  switch (N.What) {
  case Op::Empty:
  case Op::Events:
  case Op::Tagged:
  case Op::Domain:
  case Op::Range:
    return true;
  case Op::Given:
    return Base(N.A) == Base::Si;
  case Op::Intersection:
    return IsSet[N.A] || IsSet[N.B];
  case Op::Difference:
    return IsSet[N.A];
  case Op::Union:
  case Op::Sequence:
  case Op::Inverse:
  case Op::Closure:
    return IsSet[N.A] && IsSet[N.B];
  default:
    return false;
  }
}

Bounds::Bounds(const cat::Model &M, const Alphabet &Letters,
               const Theory &Using, Side Of)
    : Letters(Letters), Using(Using), Of(Of), SamePiece(Letters.Sites.size()) {
  SiteSet Events = Letters.events(Of);
  for (SiteId From : Events.set_bits())
    for (SiteId To : Events.set_bits())
      if (From == To || (Letters.Sites[From].Piece >= 0 &&
                         Letters.Sites[From].Piece == Letters.Sites[To].Piece))
        SamePiece.add(From, To);
  for (const cat::Node &N : M.Nodes) {
    IsSet.push_back(formsSet(N, IsSet));
    May.emplace_back(Events.size());
    Must.emplace_back(Events.size());
    if (N.What == Op::Events)
      May.back() = Must.back() = identityOn(Events);
    else if (N.What == Op::Tagged)
      May.back() = Must.back() = identityOn(Letters.tagged(Tag(N.A), Of));
    else if (N.What == Op::Given)
      addGiven(Base(N.A));
    else if (N.What != Op::Empty)
      addOperator(N);
    // To the source, a block under the lock is a transaction like any other.
    if (N.What == Op::Tagged && Tag(N.A) == Tag::Committed &&
        Of == Side::Source)
      May.back() |= identityOn(Events & Letters.in(BlockKind::MaybeLocked));
  }
}

void Bounds::addGiven(Base Relation) {
  auto [Pairs, IsExact] = meaningOf(Relation, Letters, Of);
  for (SiteId From : Pairs.From.set_bits())
    for (SiteId To : Pairs.To.set_bits()) {
      if (Letters.complete(Using, Pairs.Edge, From, To))
        May.back().add(From, To);
      if (IsExact && SamePiece.has(From, To) &&
          Letters
              .complete(Using, yes(From == To ? Fact::Same : Fact::SameRow),
                        From, To)
              .value_or(Link{})
              .implies(Pairs.Edge))
        Must.back().add(From, To);
    }
}

void Bounds::addOperator(const cat::Node &N) {
  for (std::vector<Relation> *Values : {&May, &Must}) {
    bool IsUpper = Values == &May;
    Relation &Result = Values->back();
    auto Left = [&]() -> const Relation & { return (*Values)[N.A]; };
    auto Right = [&]() -> const Relation & { return (*Values)[N.B]; };
    switch (N.What) {
    case Op::Union:
      (Result = Left()) |= Right();
      break;
    case Op::Intersection:
      (Result = Left()) &= Right();
      break;
    case Op::Difference:
      Result = Left();
      if (!IsUpper || IsSet[N.A])
        Result -= IsUpper ? Must[N.B] : May[N.B];
      break;
    case Op::Sequence:
      Result.assignComposition(Left(), Right());
      break;
    case Op::Product:
      Result.assignProduct(Left(), Right());
      break;
    case Op::Closure:
      (Result = Left()).closeTransitively();
      break;
    case Op::Inverse:
    case Op::Domain:
    case Op::Range:
      Left().forEachPair([&](SiteId From, SiteId To) {
        Result.add(N.What == Op::Domain ? From : To,
                   N.What == Op::Range ? To : From);
      });
      break;
    default:
      if (Relation Events = identityOn(Letters.events(Of)); IsUpper)
        Result.assignProduct(Events, Events);
    }
  }
  Must.back() &= SamePiece;
}

SiteSet Bounds::surelyIn(NodeId Id) const {
  SiteSet Found(SamePiece.size());
  for (SiteId Each = 0; Each < Found.size(); ++Each)
    Found[Each] = Must[Id].has(Each, Each);
  return Found;
}

SiteSet Bounds::mayStart(NodeId Id) const {
  SiteSet Found(SamePiece.size());
  for (SiteId Each = 0; Each < Found.size(); ++Each)
    Found[Each] = May[Id].hasSuccessor(Each);
  return Found;
}

SiteSet Bounds::mayEnd(NodeId Id) const {
  SiteSet Found(SamePiece.size());
  May[Id].forEachPair([&](SiteId, SiteId To) { Found.set(To); });
  return Found;
}
