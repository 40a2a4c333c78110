#include "proof/SourceWalks.h"

#include "cat/Vocabulary.h"
#include "proof/Forms.h"
#include "proof/Inclusion.h"
#include "proof/LockOrder.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace tmlower;
using namespace tmlower::proof;
using cat::NodeId;
using cat::Op;
using enum Fact;

SourceWalks::SourceWalks(const cat::Model &Source, const Alphabet &Letters,
                         const Theory &Using, const Lemmas &Established,
                         Patterns &P, Refuter &Facts)
    : M(Source), Letters(Letters), Established(Established), P(P), Facts(Facts),
      Kinds(M, Letters, Using, Side::Source), Covers(M, Letters, Kinds),
      S(Letters, Using, P), Events(Letters.events(Side::Source)) {
  assert(Letters.writeBacks().none() || Established.contains(Lemma::Atomicity));
}

std::vector<PatternId> SourceWalks::failuresOf(const cat::Check &Axiom,
                                               Tactics Chosen) {
  if (Axiom.What == cat::Check::Acyclic)
    return {of(Axiom.Subject, Chosen)};
  if (Axiom.What == cat::Check::Irreflexive) {
    std::vector<PatternId> Factors;
    for (NodeId Each : factorsOf(M, Axiom.Subject))
      Factors.push_back(of(Each, Chosen));
    return Factors;
  }
  if (const cat::Node &N = M.Nodes[Axiom.Subject]; N.What == Op::Intersection)
    return {of(N.B, Chosen), P.reversed(of(N.A, Chosen))};
  return {of(Axiom.Subject, Chosen), S.edge({{}, Events, Events})};
}

PatternId SourceWalks::of(NodeId Id, Tactics Chosen) {
  Use = Chosen;
  return of(Id, Link{});
}

PatternId SourceWalks::of(NodeId Id, Link Wanted) {
  std::tuple Key(Id, Wanted, Use.SplitsLocations, Use.ExcludesRaces);
  if (auto Entry = Known.find(Key); Entry != Known.end())
    return Entry->second;
  if (M.Nodes[Id].What != Op::Variable) {
    PatternId Found = find(Id, Wanted);
    return Known[Key] = Found;
  }
  const cat::Node &N = M.Nodes[Id];
  llvm::SaveAndRestore Open(OpenRecursions, OpenRecursions + 1);
  PatternId Variable = Known[Key] = P.declare();
  P.define(Variable, {of(M.Recursions[N.A].Bodies[N.B], Wanted)});
  return Variable;
}

PatternId SourceWalks::find(NodeId Id, Link Wanted) {
  const cat::Node &N = M.Nodes[Id];
  if (Kinds.isSet(Id))
    return S.edge({Wanted + yes(Same), Kinds.mayStart(Id), Events});
  auto Composite = [&](const Walks &Whole) {
    return Wanted.has(Loc) && Use.SplitsLocations
               ? withCoherenceOrder(Whole, Wanted, nameOf(Id))
               : Whole(Wanted);
  };
  switch (N.What) {
  case Op::Given:
    return givenWithoutRaces(Base(N.A))(Wanted);
  case Op::Union:
    return P.either({of(N.A, Wanted), of(N.B, Wanted)});
  case Op::Intersection: {
    // The one that says more as facts narrows the other.
    auto IsOpaque = [&](NodeId Each) {
      return llvm::any_of(Covers.of(Each, true),
                          [](const Clause &Case) { return Case.Also.size(); });
    };
    auto [Whole, Filter] =
        IsOpaque(N.B) ? std::pair(N.B, N.A) : std::pair(N.A, N.B);
    return narrowed(walksOf(Whole), Covers.of(Filter, true), Wanted);
  }
  case Op::Difference:
    return narrowed(walksOf(N.A), Covers.of(N.B, false), Wanted);
  case Op::Sequence:
    if (auto Shorter = Wanted == Link{} ? withAbsorbedSteps(Id) : std::nullopt)
      return *Shorter;
    if (Kinds.isSet(N.A))
      return P.then({of(N.A, Link{}), of(N.B, Wanted)});
    if (Kinds.isSet(N.B))
      return P.then({of(N.A, Wanted), of(N.B, Link{})});
    return Composite(
        withLockOrder(Id).value_or(S.then(walksOf(N.A), walksOf(N.B))));
  case Op::Closure:
    // Races are looked for only outside it, so that all tactics share its
    // walks.
    return Composite([&](Link Inside) {
      llvm::SaveAndRestore Plain(Use.ExcludesRaces, false);
      return S.plus(walksOf(N.A))(Inside);
    });
  case Op::Product:
    return S.between({}, Kinds.mayStart(N.A), Kinds.mayStart(N.B))(Wanted);
  case Op::Inverse:
    if (OpenRecursions == 0)
      return P.reversed(of(N.A, Wanted.flipped()));
    [[fallthrough]];
  default:
    return S.between({}, Events, Events)(Wanted);
  }
}

/// For "Before; (A; h+)?; r; (h+; B)?; After". Beside h+, what r has in common
/// with it adds nothing. So that part of r, which is the costly one, is needed
/// only between Before and After.
std::optional<PatternId> SourceWalks::withAbsorbedSteps(NodeId Id) {
  std::vector<NodeId> Factors = factorsOf(M, Id);
  if (Factors.size() != 5)
    return std::nullopt;
  std::optional<NodeId> Left = asOptional(M, Factors[1]),
                        Right = asOptional(M, Factors[3]);
  if (!Left || !Right)
    return std::nullopt;
  NodeId Many = factorsOf(M, *Left).back();
  if (M.Nodes[Many].What != Op::Closure || factorsOf(M, *Right)[0] != Many)
    return std::nullopt;
  auto Of = [&](NodeId Each) { return of(Each, Link{}); };
  std::vector<PatternId> Others;
  for (NodeId Each : alternativesOf(M, Factors[2]))
    Others.push_back(isWithin(M, Each, Many) ? P.stay(Events) : Of(Each));
  PatternId Rest = P.either(Others), Before = Of(Factors[0]);
  return P.then({P.either({P.then({Before, Of(Factors[2])}),
                           P.then({Before, Of(*Left), Rest, Of(Factors[3])}),
                           P.then({Before, Rest, Of(*Right)})}),
                 Of(Factors[4])});
}

Walks SourceWalks::given(Base Relation) {
  auto [Edge, From, To] = meaningOf(Relation, Letters, Side::Source).Pairs;
  // Whichever way round its ends are, the target has to do with one edge.
  if (Relation == Letters.BlockRelation && Letters.isCompiled())
    return [=, this](Link Wanted) {
      return Wanted == Link{} ? S.edge({Edge, From, To})
                              : S.between(Edge, From, To)(Wanted);
    };
  if (SiteSet Backs = Letters.writeBacks();
      Relation == Base::Rf && Backs.any()) {
    // A value may pass through any number of loads that write it back.
    SiteSet Reads = Letters.tagged(Tag::Read);
    Walks PassesOn = S.plus(S.then(S.between(yes(Rmw), Reads, Backs),
                                   S.between(yes(Rf), Backs, Reads)));
    Walks Indirect = S.then(S.between(yes(Rf), From, Reads), PassesOn);
    return S.either(S.between(yes(Rf), From, To), [=, this](Link Wanted) {
      return P.then({Indirect(Wanted), P.stay(To)});
    });
  }
  if (Relation != Base::Fr || !Established.contains(Lemma::Atomicity))
    return S.between(Edge, From, To);
  // What overwrites the read of an update also overwrites its write.
  SiteSet Paired = From - From, Writes = Letters.tagged(Tag::Write);
  for (const Letter &Each : P[S.edge({yes(Rmw), From, Writes})].Choices)
    Paired.set(Each.From);
  Walks Update = S.between(yes(Rmw), Paired, Writes),
        Overwrites = S.between(Edge, Writes, To);
  return S.either(
      S.either(S.between(Edge, From - Paired, To),
               S.between(yes(Rmw), Paired, To)),
      [=, this](Link Wanted) {
        // Both halves have one thread, block and location.
        uint32_t Shared = yes(SameThread, Block, Loc).Yes;
        return P.then({Update({}),
                       Overwrites({Wanted.Yes & Shared, Wanted.No & Shared})});
      });
}

Walks SourceWalks::givenWithoutRaces(Base Relation) {
  Walks Edges = given(Relation);
  if (!Use.ExcludesRaces ||
      (Relation != Base::Rf && Relation != Base::Co && Relation != Base::Fr))
    return Edges;
  for (const cat::Check &Each : M.Checks)
    if (Each.Is == cat::Check::Requirement && Each.What == cat::Check::Empty &&
        !Each.Negated)
      Edges = [=, this, &Each](Link Wanted) {
        // What orders the pair is made of such edges itself.
        llvm::SaveAndRestore Plain(Use.ExcludesRaces, false);
        std::vector<Clause> Cases = Covers.of(Each.Subject, false);
        std::erase_if(Cases, [&](const Clause &Case) {
          return llvm::any_of(Case.Also, [&](NodeId Id) {
            const cat::Node &N = M.Nodes[Id];
            return N.What == Op::Inverse &&
                   (Facts.isRefuted(of(N.A, Link{}), communication()) ||
                    refutes(of(N.A, Link{}), Edges({}),
                            nameOf(N.A) + " never runs against " +
                                cat::baseName(Relation)));
          });
        });
        return narrowed(Edges, Cases, Wanted);
      };
  return Edges;
}

PatternId SourceWalks::communication() {
  auto Of = [&](Base Relation) { return givenWithoutRaces(Relation)({}); };
  PatternId Rf = Of(Base::Rf);
  return P.either({Rf, P.then({P.either({Of(Base::Co), Of(Base::Fr)}),
                               P.either({P.stay(Events), Rf})})});
}

PatternId SourceWalks::narrowed(const Walks &Whole,
                                const std::vector<Clause> &Cases, Link Wanted) {
  std::vector<PatternId> All;
  for (const auto &[Pairs, Also] : Cases) {
    PatternId Walk = Whole(Wanted + Pairs.Edge);
    if (Pairs.From != Events)
      Walk = P.then({P.stay(Pairs.From), Walk});
    if (Pairs.To != Events)
      Walk = P.then({Walk, P.stay(Pairs.To)});
    for (NodeId Each : Also)
      Walk = P.both(Walk, of(Each, Link{}));
    All.push_back(Walk);
  }
  return P.either(All);
}

/// The ends have one location. So they are one event, or read one write, or
/// communication leads from one to the other.
PatternId SourceWalks::withCoherenceOrder(const Walks &Whole, Link Wanted,
                                          const std::string &Name) {
  PatternId Checked = communication();
  llvm::SaveAndRestore Plain(Use.ExcludesRaces, false);
  PatternId Later = communication();
  if (!Facts.isRefuted(Whole({}), Later) &&
      !refutes(Whole({}), Checked, Name + " never runs against communication"))
    return Whole(Wanted);
  SiteSet Reads = Letters.tagged(Tag::Read, Side::Source);
  Link SameWrite =
      Letters.writeBacks().any() ? yes(Loc) : yes(Onward, OnwardBack);
  return P.both(Whole({}), P.either({P.stay(Events), Later,
                                     S.between(SameWrite, Reads, Reads)({})}));
}

/// For "blocks; r \ blocks; blocks": of two blocks that are not both in
/// hardware, the lock puts one first.
std::optional<Walks> SourceWalks::withLockOrder(NodeId Id) {
  std::optional<Lift> Form = asLift(M, Kinds, Id);
  if (!Established.contains(Lemma::LockOrder) || !Form)
    return std::nullopt;
  const cat::Node &Blocks = M.Nodes[Form->Around],
                  &Across = M.Nodes[Form->Inner];
  if (Blocks.What != Op::Given || Base(Blocks.A) != Letters.BlockRelation ||
      Across.What != Op::Difference || Across.B != Form->Around)
    return std::nullopt;
  PatternId Edge = of(Form->Inner, Link{}), Order = lockOrder(Letters, S, P);
  if (!refutes(Edge, Order,
               nameOf(Across.A) +
                   " between blocks never runs against the lock's order"))
    return std::nullopt;
  PatternId Hardware = P.stay(Letters.in(BlockKind::Hardware)),
            Within = of(Form->Around, Link{});
  PatternId Step = P.either({P.then({P.stay(Kinds.mayStart(Form->Inner)), Order,
                                     P.stay(Kinds.mayEnd(Form->Inner))}),
                             P.then({Hardware, Edge, Hardware})});
  return [=, this](Link Wanted) {
    return S.informed(P.then({Within, Step, Within}), Wanted);
  };
}

bool SourceWalks::refutes(PatternId There, PatternId Back,
                          const std::string &Claim) {
  return OpenRecursions == 0 && Facts.refutes(There, Back, Claim);
}

std::string SourceWalks::nameOf(NodeId Id) const {
  const cat::Node &N = M.Nodes[Id];
  if (N.What == Op::Given)
    return cat::baseName(Base(N.A));
  if (!N.Name.empty())
    return N.Name;
  auto Part = [&](NodeId Each) {
    const cat::Node &Own = M.Nodes[Each];
    return Own.What == Op::Given || !Own.Name.empty() ? nameOf(Each) : "...";
  };
  return N.What == Op::Union      ? Part(N.A) + " | " + Part(N.B)
         : N.What == Op::Sequence ? Part(N.A) + "; " + Part(N.B)
                                  : "an unnamed relation";
}
