#include "proof/Prover.h"

#include "proof/Demand.h"
#include "proof/Inclusion.h"
#include "proof/LockOrder.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace tmlower;
using namespace tmlower::proof;
using enum Fact;

std::optional<std::string> proof::obstacleIn(const cat::Model &M, Side Of) {
  auto Says = [](const SourcePosition &Where, const std::string &What) {
    return Where.str() + ": " + What + " is outside the method of proof";
  };
  if (!M.Orders.empty())
    return Says(M.Nodes[M.Orders[0]].Where, "an order chosen by 'with'");
  std::vector<cat::NodeId> Subjects;
  for (const cat::Check &Each : M.Checks) {
    Subjects.push_back(Each.Subject);
    if (Each.Is == cat::Check::Axiom && Each.Negated && Of == Side::Source)
      return Says(Each.Where, "an axiom negated with '~'");
  }
  auto IsFailed = [&](cat::NodeId Id) {
    const cat::Node &N = M.Nodes[Id];
    return (N.What == cat::Op::Given && Base(N.A) == Base::Ftxn) ||
           (N.What == cat::Op::Tagged && Tag(N.A) == Tag::Failed);
  };
  std::string Failed = "a failed transaction ('ftxn' or 'FTXN')";
  for (auto [N, IsUsed] : llvm::zip(M.Nodes, M.reachableFrom(Subjects)))
    if (IsUsed && N.hasOperands() && (IsFailed(N.A) || IsFailed(N.B)))
      return Says(N.Where, Failed);
  if (M.hasFailedTransactions())
    return Says(M.Checks[0].Where, Failed);
  return std::nullopt;
}

namespace {
class Prover final : Refuter {
public:
  Prover(const Theorem &Wanted, Guide &Helper)
      : Wanted(Wanted), Letters(Wanted.Letters), Helper(Helper) {}

  Proof run() {
    for (const cat::Check &Each : Wanted.Source.Checks)
      if (Each.Is == cat::Check::Axiom)
        (proves(Each) ? Result.Proved : Result.Open).push_back(&Each);
    return Result;
  }

private:
  void adopt(Lemma New, const std::string &Claim) {
    if (!Wanted.Using.Sought.contains(New))
      return;
    Established.insert(New);
    Result.Lemmas.push_back(Claim);
    useLemmas();
  }

  void useLemmas() {
    Using = Wanted.Using.given(Established);
    Target.emplace(Wanted.Target, Letters, Using);
    S.emplace(Letters, Using, P);
    Helper.forgetStates();
  }

  void tryLemma(Lemma New, const std::string &Claim,
                const std::vector<PatternId> &Denial) {
    if (rulesOut(P.then(Denial), false, Claim, nullptr))
      adopt(New, Claim);
  }

  void establishLemmas() {
    if (Letters.HasWholeUpdates &&
        Wanted.Using.Sought.contains(Lemma::WholeUpdates))
      Established.insert(Lemma::WholeUpdates);
    useLemmas();
    SiteSet Reads = Letters.tagged(Tag::Read),
            Writes = Letters.tagged(Tag::Write), Accesses = Reads | Writes;
    auto Edge = [&](Link Known, const SiteSet &From, const SiteSet &To) {
      return S->cases({Known, From, To});
    };
    auto Com = [&](Link Known) {
      return P.either({Edge(Known + yes(Rf), Writes, Reads),
                       Edge(Known + yes(Onward), Accesses, Writes)});
    };
    auto OrStay = [&](PatternId Step) {
      return P.either({P.stay(Accesses), Step});
    };
    // A model may see an update at its write alone, so a walk that comes to
    // the read visits the write too.
    PatternId Update = Edge(yes(Rmw), Reads, Writes);
    SiteSet Unpaired = Accesses;
    for (const Letter &Each : P[S->edge({yes(Rmw), Reads, Writes})].Choices)
      Unpaired.reset(Each.From);
    PatternId Visit =
        P.either({P.stay(Unpaired),
                  P.both(P.stay(Reads), P.then({Update, P.reversed(Update)}))});
    tryLemma(Lemma::Coherence,
             "program order at one location agrees with coherence order",
             {Visit, Edge(yes(Po, Loc), Accesses, Accesses), Visit, Com({}),
              OrStay(Edge(yes(Rf), Writes, Reads))});
    if (!Established.contains(Lemma::Coherence))
      return;
    if (Letters.isCompiled())
      tryLemma(
          Lemma::Atomicity, "no write comes between the halves of an update",
          {Edge(yes(Onward), Reads, Writes), Edge(yes(Onward), Writes, Writes),
           Edge(yes(RmwBack), Writes, Reads)});
    if (SiteSet Inside = Letters.tagged(Tag::Committed); Inside.any())
      tryLemma(Lemma::Isolation,
               "communication that leaves a transaction never comes back",
               {Com(no(Block)), OrStay(P.plus(Com({}))),
                Edge(yes(Block), Inside, Inside)});
    if (Established.contains(Lemma::Atomicity) && hasOrderingLock(Letters))
      adopt(Lemma::LockOrder, "takings and releases of the lock alternate");
  }

  bool proves(const cat::Check &Axiom) {
    if (!Letters.isCompiled() &&
        strongerAxiom(Wanted.Target, Wanted.Source, Axiom))
      return true;
    if (!Target)
      establishLemmas();
    // Only then is what a load writes back just after what it read.
    if (Letters.writeBacks().any() && !Established.contains(Lemma::Atomicity))
      return false;
    if (proves(Axiom, {}))
      return true;
    if (!proves(Axiom, {true, Wanted.MayExcludeRaces}))
      return false;
    llvm::SaveAndRestore Optional(IsOptional, true);
    Result.ExcludesRaces =
        Result.ExcludesRaces ||
        (Wanted.MayExcludeRaces && !proves(Axiom, {true, false}));
    return true;
  }

  bool proves(const cat::Check &Axiom, Tactics Chosen) {
    SourceWalks Source(Wanted.Source, Letters, Using, Established, P, *this);
    std::vector<PatternId> Factors = Source.failuresOf(Axiom, Chosen);
    return Axiom.What == cat::Check::Acyclic
               ? rulesOut(P.plus(P.then(Factors)), false, Axiom.Name, &Axiom)
               : neverCloses(Factors, Axiom.Name, &Axiom);
  }

  bool isRefuted(PatternId There, PatternId Back) const override {
    return llvm::any_of(NeverClose, [&](const std::vector<PatternId> &Wider) {
      return Wider.size() == 2 && P.lists(Wider[0], There) &&
             P.lists(Wider[1], Back);
    });
  }

  bool refutes(PatternId There, PatternId Back,
               const std::string &Claim) override {
    if (isRefuted(There, Back))
      return true;
    if (!neverCloses({There, Back}, Claim, nullptr))
      return false;
    if (!llvm::is_contained(Result.Lemmas, Claim))
      Result.Lemmas.push_back(Claim);
    return true;
  }

  bool neverCloses(const std::vector<PatternId> &Factors,
                   const std::string &Claim, const cat::Check *Purpose) {
    PatternId Whole = P.then(Factors);
    if (!rulesOut(Whole, false, Claim, Purpose) &&
        !rulesOut(P.anchored(Whole, SiteSet(Letters.Sites.size(), true)), true,
                  Claim, Purpose))
      return false;
    NeverClose.push_back(Factors);
    return true;
  }

  bool rulesOut(PatternId Closes, bool IsAnchored, const std::string &Claim,
                const cat::Check *Purpose) {
    if (Closes == Patterns::Nothing)
      return true;
    auto [Entry, IsNew] = Verdicts.try_emplace({Closes, IsAnchored});
    bool &Holds = Entry->second;
    if (!IsNew)
      return Holds;
    Goal Next{P, Closes, IsAnchored, demandOf(P, Closes, Letters.Sites.size())};
    Helper.search(
        {Claim, Purpose, *Target, IsOptional}, [&](auto States, auto &Watcher) {
          return Holds = proof::rulesOut(Next, *Target, States, Watcher);
        });
    return Holds;
  }

  const Theorem &Wanted;
  const Alphabet &Letters;
  Guide &Helper;
  Proof Result;
  bool IsOptional = false;
  Lemmas Established;
  Theory Using;
  Patterns P;
  std::optional<Automaton> Target;
  std::optional<Steps> S;
  std::map<std::pair<PatternId, bool>, bool> Verdicts;
  std::vector<std::vector<PatternId>> NeverClose;
};
} // namespace

Proof proof::prove(const Theorem &Wanted, Guide &Helper) {
  return Prover(Wanted, Helper).run();
}
