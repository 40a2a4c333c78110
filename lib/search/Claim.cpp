#include "search/Claim.h"

#include "cat/Monotonicity.h"
#include "confirm/Outcome.h"
#include "encoding/Decode.h"
#include "encoding/EventForms.h"
#include "encoding/ModelEncoder.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

static void requireTransactions(const Architecture &Language) {
  if (!Language.isSource() && Language.Spelling.Begin.empty())
    throw InputError("this question is about transactions, and " +
                     Language.Name + " has none");
}

const Architecture *
tmlower::languageFor(const std::vector<const cat::Model *> &Models,
                     const Architecture *Asked) {
  auto FitsAll = [&](const Architecture *Each) {
    return llvm::all_of(Models, [&](auto *M) { return M->fits(Each); });
  };
  auto Shared = llvm::find_if(allArchitectures(), FitsAll);
  if (Asked || Shared != allArchitectures().end())
    return Asked ? Asked : *Shared;
  return (*llvm::find_if(Models, [](auto *M) { return !M->Languages.empty(); }))
      ->Languages[0];
}

ExecutionFeatures
tmlower::featuresFor(const std::vector<const cat::Model *> &Models,
                     const LanguageOptions &Options) {
  const Architecture *Language = languageFor(Models, Options.Language);
  for (const cat::Model *M : Models)
    M->requireFit(Language, {"tmcheck"});
  if ((Options.Ldapr || Options.Lse) && Language->StandsAlone)
    throw InputError("a search already takes every instruction of " +
                     Language->Name);
  if ((Options.Ldapr && !Language->has(Instruction::Load, Tag::AcquirePC)) ||
      (Options.Lse &&
       !(Language->has(Instruction::Swap, Tag::SingleInstruction) &&
         Language->has(Instruction::LoadExclusive, Tag::Exclusive))))
    throw InputError("ldapr and LSE belong to ARMv8");
  ExecutionFeatures Features(Language, Models);
  if (Features.Transactions)
    requireTransactions(*Language);
  Features.Ldapr = Options.Ldapr;
  Features.Lse = Options.Lse;
  return Features;
}

std::string tmlower::identityOf(const ExecutionFeatures &Features) {
  return Features.Language->Name + Features.Language->identity() +
         (Features.Ldapr ? " ldapr" : "") + (Features.Lse ? " lse\n" : "\n");
}

static std::vector<const cat::Model *>
modelsOf(const std::vector<Claim> &Claims) {
  std::vector<const cat::Model *> Models;
  for (const Claim &Each : Claims)
    Models.insert(Models.end(),
                  {&Each.Allows, &Each.AlsoAllows, &Each.Assumed});
  return Models;
}

static void refuseVacuous(const cat::Model &M, const Architecture *Language) {
  Execution X;
  X.Language = Language;
  X.LocationNames = {"x"};
  X.Events = {{{Tag::Write}, 0, 0, 1},
              {{Tag::Read}, 0, 0, 1},
              {{Tag::Write, Tag::Initial}, Event::None, 0}};
  X.resetRelations();
  X.Rf.add(0, 1);
  X.Co.add(2, 0);
  for (int Transaction : {Event::None, 0}) {
    X.Events[0].Transaction = X.Events[1].Transaction = Transaction;
    cat::Judgement Verdict = cat::Evaluator(M).judge(X);
    const cat::Check *Cause =
        Verdict.Undefined.empty() ? Verdict.Broken : Verdict.Undefined[0];
    if (Cause)
      throw InputError(
          Cause->Where,
          "model '" + M.Name +
              "' admits no execution of even one thread that stores and loads" +
              (Transaction == 0 ? " in a transaction" : "") +
              ", so any claim would hold vacuously");
  }
}

namespace {
class ClaimProblem final : public Problem {
public:
  ClaimProblem(std::string Title, std::vector<Claim> Given,
               const LanguageOptions &Options, Reductions Wanted)
      : Title(std::move(Title)), Claims(std::move(Given)),
        Features(featuresFor(modelsOf(Claims), Options)), Use(Wanted) {
    Use.Symmetry &= Use.Shapes;
    Use.Rows = Use.Branches = Use.RaceFree = Use.Lazy = false;
    for (const Claim &Each : Claims) {
      refuseVacuous(Each.Allows, Features.Language);
      if (Each.WithMoreTransactions)
        requireTransactions(*Features.Language);
      Features.Transactions |= Each.WithMoreTransactions;
      bool HasOrders =
          !Each.Allows.Orders.empty() || !Each.AlsoAllows.Orders.empty();
      Use.Minimal &= !HasOrders && !Each.AboutRaces &&
                     cat::survivesRemoval(Each.Allows) &&
                     cat::survivesRemoval(Each.Assumed);
      if (!Use.Axioms || Each.AboutRaces || !Each.AlsoAllows.Orders.empty()) {
        Parts.push_back({&Each, nullptr});
        continue;
      }
      for (const cat::Check &Axiom : Each.AlsoAllows.Checks)
        if (Axiom.Is == cat::Check::Axiom)
          Parts.push_back({&Each, &Axiom});
    }
  }

  std::string title() const override { return Title; }
  std::string identity() const override {
    std::string Text = identityOf(Features);
    for (const Claim &Each : Claims)
      Text += std::to_string(Each.OnlyRaceFree) +
              std::to_string(Each.AboutRaces) +
              std::to_string(Each.WithMoreTransactions) + "claim\n";
    for (const cat::Model *M : modelsOf(Claims))
      Text += M->structure() + "model\n";
    return Text;
  }
  const Reductions &reductions() const override { return Use; }
  std::vector<Case> cases(unsigned Size) const override {
    return casesOf(Size, Use, openPattern, Parts.size());
  }

  CaseResult solve(const Case &Which, Query &Q) const override {
    const auto &[Claimed, Axiom] =
        Which.Pinned ? Part{Claims.data(), nullptr} : Parts[Which.Part];
    ExecutionSpace Space(Q.C, Which.Fixed, Features);
    if (Use.Symmetry)
      Space.breakSymmetry();
    const SymbolicExecution &X = Space.execution();
    SymbolicExecution Allowed =
        Claimed->WithMoreTransactions ? Space.withMoreTransactions() : X;
    requireRefutation(*Claimed, Axiom, X, Allowed, Q);
    if (Use.Minimal && !Which.Pinned)
      for (const auto &Each : Space.removals())
        Q.C.requireAny({!Each.Applies, escapes(*Claimed, Each.Result, Q)});

    // Look a little further for one that shows in the final values.
    constexpr unsigned Attempts = 16;
    CaseResult Result;
    auto Confirm = [&] {
      Result.Found =
          confirm(*Claimed, decode(X, Features.Language, Q.Solver),
                  decode(Allowed, Features.Language, Q.Solver), Q.Tick);
    };
    if (!Q.Solver.solve())
      return Result;
    Confirm();
    preferPlain(*Claimed, Space, Q);
    for (unsigned I = 0; I < Attempts && Q.Solver.solve(); ++I) {
      Confirm();
      if (Result.Found->Observable)
        break;
      Q.exclude(Space.decisions());
    }
    return Result;
  }

  Statement statement() const override {
    const Claim &First = Claims[0];
    if (Claims.size() > 1 || !First.Assumed.Checks.empty() ||
        First.OnlyRaceFree || First.WithMoreTransactions || First.AboutRaces)
      return Problem::statement();
    Statement Made{&First.AlsoAllows,
                   &First.Allows,
                   Features.Language,
                   [this] {
                     return proof::Alphabet::ofExecutions(
                         eventForms(Features), Features.Language->isSource());
                   },
                   5,
                   {"accesses of mixed sizes, and dependencies through a "
                    "choice of value"}};
    if (Features.Language->has(Instruction::Load, Tag::AcquirePC) &&
        !Features.Language->StandsAlone && !(Features.Ldapr && Features.Lse))
      Made.NotCovered.emplace_back(
          "what is not asked for of ldapr (--ldapr) and LSE (--lse)");
    return Made;
  }

  Shape shapeOf(const Sketch &Operations) const override {
    // A processor's fences stand between the events of a shape.
    Sketch Counted = Operations;
    for (std::vector<Sketch::Step> &Thread : Counted.Threads)
      std::erase_if(Thread, [&](const Sketch::Step &Each) {
        return Each.Events[0].has(Tag::Fence) && !Features.Language->isSource();
      });
    std::erase_if(Counted.Threads, [](auto &Each) { return Each.empty(); });
    return Problem::shapeOf(Counted);
  }

private:
  struct Part {
    const Claim *Claimed;
    /// The first axiom of AlsoAllows to be broken; null for any.
    const cat::Check *Axiom;
  };

  ModelEncoder encoder(Query &Q, const cat::Model &M,
                       const SymbolicExecution &X) const {
    return {Q.C, M, X, Use.Polarity};
  }

  void requireRefutation(const Claim &Claimed, const cat::Check *Axiom,
                         const SymbolicExecution &X,
                         const SymbolicExecution &Allowed, Query &Q) const {
    Circuit &C = Q.C;
    C.require(encoder(Q, Claimed.Assumed, X).consistent());
    ModelEncoder First = encoder(Q, Claimed.Allows, Allowed);
    ModelEncoder Second = encoder(Q, Claimed.AlsoAllows, X);
    C.require(First.consistent());
    if (Claimed.OnlyRaceFree)
      C.require(First.raceFree());
    if (Claimed.AboutRaces)
      return C.require(C.both(First.racy(), Second.neverRacy()));
    if (!Axiom)
      return C.require(Second.inconsistent());
    C.require(Second.fails(*Axiom));
    for (const cat::Check *Earlier = Claimed.AlsoAllows.Checks.data();
         Earlier != Axiom; ++Earlier)
      if (Earlier->Is == cat::Check::Axiom)
        C.require(Second.passes(*Earlier));
  }

  /// \p X no longer refutes the claim, even if Allows allows it.
  Lit escapes(const Claim &Claimed, const SymbolicExecution &X,
              Query &Q) const {
    Lit Allowed = encoder(Q, Claimed.AlsoAllows, X).consistent();
    if (!Claimed.OnlyRaceFree)
      return Allowed;
    ModelEncoder First = encoder(Q, Claimed.Allows, X);
    Lit Consistent = Claimed.Allows.Orders.empty() ? True : First.consistent();
    return Q.C.either(Allowed, Q.C.both(Consistent, First.racy()));
  }

  /// Asks for a refutation with no needless fence, dependency or order.
  void preferPlain(const Claim &Claimed, const ExecutionSpace &Space,
                   Query &Q) const {
    if (Claimed.AboutRaces || !Claimed.Allows.Orders.empty())
      return;
    for (const auto &Step : Space.weakenings())
      Q.C.requireAny(
          {!Step.Applies, escapes(Claimed, Step.Result, Q),
           encoder(Q, Claimed.Assumed, Step.Result).inconsistent(),
           Claimed.WithMoreTransactions
               ? False
               : encoder(Q, Claimed.Allows, Step.Result).inconsistent()});
  }

  Finding confirm(const Claim &Claimed, const Execution &X,
                  const Execution &Allowed, const Heartbeat &Tick) const {
    const cat::Model &A = Claimed.Allows, &B = Claimed.AlsoAllows;
    cat::Evaluator Second(B);
    cat::Judgement UnderA = cat::Evaluator(A).judge(Allowed),
                   UnderB = Second.judge(X);
    if (!UnderA.Consistent ||
        !cat::Evaluator(Claimed.Assumed).judge(X).Consistent ||
        (Claimed.AboutRaces
             ? UnderA.Undefined.empty() || !UnderB.Undefined.empty()
             : UnderB.Consistent))
      throw std::logic_error("the solver and the evaluator disagree");
    if (Claimed.AboutRaces)
      return {"execution",
              {{"execution", X, "racy under " + A.Name + " but not " + B.Name}},
              cat::explain(A, X),
              std::nullopt};
    Finding Found{"execution",
                  {},
                  cat::explain(B, X),
                  std::nullopt,
                  judgeOutcome(Second, X, Tick) != OutcomeVerdict::Allowed};
    if (Claimed.WithMoreTransactions)
      Found.Sides = {{"source", X, "forbidden by " + B.Name},
                     {"target", Allowed, "allowed by " + A.Name}};
    else
      Found.Sides = {{"execution", X,
                      "allowed by " + A.Name + ", forbidden by " + B.Name}};
    return Found;
  }

  std::string Title;
  std::vector<Claim> Claims;
  std::vector<Part> Parts;
  ExecutionFeatures Features;
  Reductions Use;
};
} // namespace

std::unique_ptr<Problem>
tmlower::makeClaimProblem(std::string Title, std::vector<Claim> Claims,
                          const LanguageOptions &Options, Reductions Wanted) {
  return std::make_unique<ClaimProblem>(std::move(Title), std::move(Claims),
                                        Options, Wanted);
}
