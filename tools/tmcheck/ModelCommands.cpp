// tmcheck compare, tmcheck synth and tmcheck prove
#include "LanguageFlags.h"
#include "SearchFlags.h"
#include "search/Properties.h"
#include "search/Synthesis.h"

using namespace tmlower;
namespace cl = llvm::cl;

namespace {
ExitCode compare();
ExitCode synthesise();
ExitCode prove();

Command Compare("compare",
                "Find executions that one model allows and another forbids",
                compare);
Command Synth("synth", "Generate conformance tests for a model", synthesise);
Command Prove("prove", "Check a property of a model up to a bound", prove);
SearchFlags CompareSearch(Compare, 4), SynthSearch(Synth, 4),
    ProveSearch(Prove, 4);
LanguageFlags CompareLanguage(Compare), SynthLanguage(Synth),
    ProveLanguage(Prove);

cl::opt<std::string> Allowing(cl::Positional, cl::Required, cl::sub(Compare),
                              cl::desc("<model that allows>"));
cl::opt<std::string> Forbidding(cl::Positional, cl::Required, cl::sub(Compare),
                                cl::desc("<model that forbids>"));
cl::opt<bool> All("all", cl::sub(Compare), cl::desc("List every minimal one"));

cl::opt<std::string> Tested(cl::Positional, cl::Required, cl::sub(Synth),
                            cl::desc("<model>"));
cl::opt<std::string>
    SynthBaseline("baseline", cl::Required, cl::sub(Synth),
                  cl::value_desc("MODEL"),
                  cl::desc("Keep only the tests that this model allows"));

cl::opt<std::string> PropertyName(cl::Positional, cl::Required, cl::sub(Prove),
                                  cl::desc("<property>"));
cl::opt<std::string> Subject("model", cl::Required, cl::sub(Prove),
                             cl::value_desc("MODEL"),
                             cl::desc("The model to check"));
cl::opt<std::string>
    ProveBaseline("baseline", cl::sub(Prove), cl::value_desc("MODEL"),
                  cl::desc("The model that it should agree with"));

ExitCode compare() {
  std::vector<cat::Model> Both = CompareLanguage.load({Allowing, Forbidding});
  const cat::Model &A = Both[0], &B = Both[1];
  LanguageOptions Language = CompareLanguage.options();
  Reductions Use = CompareSearch.reductions();
  if (All)
    return CompareSearch.run(*makeSynthesisProblem(
        A, B, Minimality::AmongDifferences, Language, Use));
  std::string Title =
      "whether " + B.Name + " allows all that " + A.Name + " does";
  // A checkpoint of format 1 may have covered only these executions.
  if (CompareSearch.mayResume()) {
    cat::Model Testable = testableExecutions(A.hasFailedTransactions() ||
                                             B.hasFailedTransactions());
    auto Narrower =
        makeClaimProblem(Title + ", where a final state can force co",
                         {{A, B, Testable}}, Language, Use);
    if (CompareSearch.resumes(*Narrower))
      return CompareSearch.run(*Narrower);
  }
  return CompareSearch.run(*makeClaimProblem(Title, {{A, B}}, Language, Use));
}

ExitCode synthesise() {
  std::vector<cat::Model> Both = SynthLanguage.load({SynthBaseline, Tested});
  return SynthSearch.run(
      *makeSynthesisProblem(Both[0], Both[1], Minimality::AmongForbidden,
                            SynthLanguage.options(), SynthSearch.reductions()));
}

ExitCode prove() {
  const Property &Claimed = findProperty(PropertyName);
  if (!ProveBaseline.empty() && !Claimed.TakesBaseline)
    throw InputError("'" + PropertyName + "' takes no --baseline");
  return ProveSearch.run(*makeClaimProblem(
      PropertyName + " of " + Subject,
      Claimed.Claims(ProveLanguage.load({Subject})[0], ProveBaseline),
      ProveLanguage.options(), ProveSearch.reductions()));
}
} // namespace
