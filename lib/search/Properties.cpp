#include "search/Properties.h"

#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringRef.h"

using namespace tmlower;
using cat::Model;
using Claims = std::vector<Claim>;

static Model piece(const std::string &Name) {
  Model Piece = cat::loadModel("properties/" + Name);
  Piece.Name = Name;
  return Piece;
}

static Claims equivalence(const Model &A, const Model &B,
                          const Model &Assumed) {
  return {
      {A, B, Assumed},
      {B, A, Assumed},
      {.Allows = A, .AlsoAllows = B, .Assumed = Assumed, .AboutRaces = true},
      {.Allows = B, .AlsoAllows = A, .Assumed = Assumed, .AboutRaces = true}};
}

static Model baseline(const std::string &Name, const Model &Of) {
  return cat::loadModel(Name, {"tmcheck"},
                        Of.Languages.empty() ? nullptr : Of.Languages[0]);
}

static std::string baseOf(const Model &M) {
  llvm::StringRef Name = M.Name;
  std::string Base = Name.starts_with("tsc") ? "sc"
                     : Name == "cpp-tm" || Name == "cpp-tm-ts"
                         ? "rc11"
                         : Name.split("-tm").first.str();
  if (Base == M.Name || !llvm::is_contained(cat::shippedModelNames(), Base))
    throw InputError("say with --baseline which model '" + M.Name +
                     "' extends");
  return Base;
}

static const Property Table[] = {
    {"monotonicity",
     "Adding, enlarging or joining transactions never allows more",
     [](const Model &M, const std::string &) -> Claims {
       return {{.Allows = M, .AlsoAllows = M, .WithMoreTransactions = true}};
     }},
    {"strong-isolation",
     "Atomic blocks are strongly isolated unless there is a race",
     [](const Model &M, const std::string &) -> Claims {
       return {{M,
                M.Languages == std::vector{sourceLanguage()}
                    ? piece("isolated-atomic-blocks")
                    : cat::loadModel("strong-isolation"),
                {},
                true}};
     }},
    {"race-free-tsc",
     "Race-free programs whose atomics are all seq_cst are TSC",
     [](const Model &M, const std::string &) -> Claims {
       return {
           {M, cat::loadModel(M.hasFailedTransactions() ? "tsc-2017" : "tsc"),
            M.fits(sourceLanguage()) ? piece("only-seq-cst") : Model(), true}};
     }},
    {"tsc", "Every execution is TSC, racy or not",
     [](const Model &M, const std::string &) -> Claims {
       return {{M, cat::loadModel("tsc")}};
     }},
    {"serialisability", "Executions made only of transactions are serialisable",
     [](const Model &M, const std::string &) -> Claims {
       return {
           {M, cat::loadModel("weak-isolation"), piece("only-transactions")}};
     }},
    {"conservative", "Without transactions, the model equals its --baseline",
     [](const Model &M, const std::string &Baseline) {
       return equivalence(M,
                          baseline(Baseline.empty() ? baseOf(M) : Baseline, M),
                          piece("no-transactions"));
     },
     true},
    {"transaction-order",
     "The model agrees with the TS's total order on transactions",
     [](const Model &M, const std::string &Baseline) {
       return equivalence(
           M, baseline(Baseline.empty() ? "cpp-tm-ts" : Baseline, M), {});
     },
     true},
    {"atomic-block-order",
     "The same, where no transaction has an atomic operation",
     [](const Model &M, const std::string &) {
       return equivalence(M, cat::loadModel("cpp-tm-ts"),
                          piece("only-atomic-blocks"));
     }},
};

std::span<const Property> tmlower::allProperties() { return Table; }

const Property &tmlower::findProperty(const std::string &Name) {
  std::vector<std::string> Names;
  for (const Property &Each : Table) {
    if (Each.Name == Name)
      return Each;
    Names.emplace_back(Each.Name);
  }
  throw InputError(unknownName("property", Name, Names));
}
