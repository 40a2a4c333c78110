#include "litmus/HerdFormat.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace tmlower;
using namespace tmlower::litmus;

std::pair<std::string, std::string> litmus::textAround(const Test &Run,
                                                       Place Where) {
  if (!Where.InWhole)
    return {Run.nameOf(Where) + "=", ";"};
  const Location &Array = Run.Locations[Where.Index];
  return {Where.Element == 0 ? Array.Name + "={" : "",
          Where.Element + 1 == Array.Initial.size() ? "};" : ","};
}

std::string litmus::showState(const Test &Run,
                              const std::vector<Value> &State) {
  std::string Text;
  for (auto [Where, Held] : llvm::zip(Run.Shown, State)) {
    auto [Before, After] = textAround(Run, Where);
    Text += (Text.ends_with(';') ? " " : "") + Before +
            Run.show(Held, Run.typeOf(Where)) + After;
  }
  return Text;
}

static std::string showProposition(const Test &Run, const Proposition &P) {
  if (P.What == Proposition::True)
    return "true";
  if (P.What == Proposition::Equals)
    return Run.nameOf(P.Subject) + "=" +
           Run.show(P.Wanted, Run.typeOf(P.Subject));
  if (P.What == Proposition::Not)
    return P.Parts[0].What == Proposition::True
               ? "false"
               : "not (" + showProposition(Run, P.Parts[0]) + ")";
  std::vector<std::string> Parts;
  for (const Proposition &Part : P.Parts) {
    std::string Text = showProposition(Run, Part);
    Parts.push_back(P.What == Proposition::And && Part.What == Proposition::Or
                        ? "(" + Text + ")"
                        : Text);
  }
  return llvm::join(Parts, P.What == Proposition::And ? " /\\ " : " \\/ ");
}

const char *litmus::observation(const Outcomes &Found) {
  return Found.Satisfying == 0 ? "Never"
         : Found.Others == 0   ? "Always"
                               : "Sometimes";
}

bool litmus::claimHolds(const Test &Run, const Outcomes &Found) {
  return Run.Claim == Test::ForAll
             ? Found.Others == 0
             : (Found.Satisfying != 0) == (Run.Claim == Test::Exists);
}

std::string litmus::herdReport(const Test &Run, const Outcomes &Found) {
  constexpr const char *Kinds[] = {"Allowed", "Forbidden", "Required"},
                       *Quantifiers[] = {"exists", "~exists", "forall"};
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << "Test " << Run.Name << " " << Kinds[Run.Claim] << "\nStates "
     << Found.States.size() << "\n";
  // Addresses come after numbers, in the order of their names.
  std::vector<std::vector<Value>> States(Found.States.begin(),
                                         Found.States.end());
  auto Rank = [&](Value Of) {
    return std::pair(
        Of.isAddress() ? std::string_view(Run.Locations[Of.Base].Name) : "",
        Of);
  };
  std::ranges::sort(States, [&](const auto &A, const auto &B) {
    return std::ranges::lexicographical_compare(A, B, {}, Rank, Rank);
  });
  for (const std::vector<Value> &State : States)
    OS << showState(Run, State) << "\n";
  bool Swapped = Run.Claim == Test::NotExists;
  OS << (Found.CutALoop ? "Loop " : "")
     << (Found.Racy               ? "Undef"
         : claimHolds(Run, Found) ? "Ok"
                                  : "No")
     << "\nWitnesses\nPositive: " << (Swapped ? Found.Others : Found.Satisfying)
     << " Negative: " << (Swapped ? Found.Satisfying : Found.Others) << "\n"
     << (Found.Racy ? "Flag *undef*\n" : "");
  for (const std::string &Flag : Found.Flags)
    OS << "Flag " << Flag << "\n";
  OS << "Condition " << Quantifiers[Run.Claim] << " ("
     << showProposition(Run, Run.Condition) << ")\nObservation " << Run.Name
     << " " << observation(Found) << " " << Found.Satisfying << " "
     << Found.Others << "\n\n";
  return Text;
}
