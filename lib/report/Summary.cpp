#include "report/Summary.h"

#include "execution/Canonical.h"
#include "report/EventText.h"
#include "report/Text.h"

#include <cmath>

using namespace tmlower;
namespace json = llvm::json;

json::Value tmlower::jsonText(const std::string &Text) {
  return json::isUTF8(Text) ? Text : json::fixUTF8(Text);
}

static json::Object findingJson(const Finding &Found) {
  const Execution &X = Found.Sides[0].Shown;
  json::Array Events, Cycle, Rows;
  for (unsigned I = 0; I < X.size(); ++I)
    if (!X.Events[I].is(Tag::Initial))
      Events.push_back(json::Object{{"name", eventName(X, I)},
                                    {"thread", X.Events[I].Thread},
                                    {"event", describeEvent(X, I)}});
  for (const cat::Explanation::Edge &Each : Found.Why.Edges)
    Cycle.push_back(json::Object{{"from", eventName(X, Each.From)},
                                 {"to", eventName(X, Each.To)},
                                 {"relation", Each.Relation}});
  if (Found.Compiled)
    for (const Row &Each : rowsUsedBy(*Found.Compiled))
      Rows.push_back(json::Object{{"row", rowName(Each.Id)},
                                  {"instructions", Each.str()},
                                  {"at", jsonText(Each.Where.str())}});
  return json::Object{{"kind", Found.Kind},
                      {"axiom", Found.Why.Axiom},
                      {"execution", std::move(Events)},
                      {"cycle", std::move(Cycle)},
                      {"rows", std::move(Rows)},
                      {"text", jsonText(describeFinding(Found).str())}};
}

void tmlower::addTestCounts(json::Object &Summary, const SearchState &State) {
  json::Object Counts[2];
  for (const auto &[Key, Test] : State.Tests) {
    json::Value &Count =
        Counts[Test.Forbidden][std::to_string(countedEvents(Test.Shown))];
    Count = Count.getAsInteger().value_or(0) + 1;
  }
  Summary["allow_tests"] = std::move(Counts[false]);
  Summary["tests"] = std::move(Counts[true]);
}

static json::Array textList(const std::vector<std::string> &Lines) {
  json::Array All;
  for (const std::string &Each : Lines)
    All.push_back(jsonText(Each));
  return All;
}

static void addAccount(json::Object &Summary, const SearchResult &Result) {
  const ProofAccount &Account = *Result.Unbounded;
  Summary["every_size"] = true;
  if (Result.Found)
    Summary["smallest"] = Account.IsSmallest;
  else if (Result.Is == SearchResult::Proved)
    Summary["proof"] =
        json::Object{{"axioms", textList(Account.Axioms)},
                     {"lemmas", textList(Account.Lemmas)},
                     {"assumed", textList(Account.Assumed)},
                     {"not_covered", textList(Account.NotCovered)}};
  else if (!Account.Walk.empty())
    Summary["walk"] = json::Object{{"denies", jsonText(Account.WalkDenies)},
                                   {"lines", textList(Account.Walk)}};
}

json::Object tmlower::summarise(const Problem &Asked,
                                const SearchResult &Result) {
  bool IsShard = Result.State.Part.Asked;
  const char *Verdict = Result.Is == SearchResult::Counterexample
                            ? "counterexample"
                        : Result.Is == SearchResult::Unknown ? "unknown"
                        : Result.Is == SearchResult::Proved  ? "proved"
                        : IsShard                            ? "partial"
                        : Asked.generatesTests()             ? "finished"
                                                             : "holds";
  json::Object Summary{{"format", 1},
                       {"search", jsonText(Asked.title())},
                       {"verdict", Verdict},
                       {"events", Result.Events},
                       {"seconds", std::round(Result.Seconds * 1024) / 1024},
                       {"reductions", json::Array(Asked.reductions().names())}};
  if (Result.Is == SearchResult::Unknown)
    Summary["reason"] = jsonText(Result.Reason);
  if (Result.Unbounded)
    addAccount(Summary, Result);
  if (!Asked.leftOut().empty())
    Summary["cas_left_out"] = json::Array(Asked.leftOut());
  if (Result.Found)
    Summary["counterexample"] = findingJson(*Result.Found);
  if (Asked.generatesTests())
    addTestCounts(Summary, Result.State);
  if (IsShard)
    Summary["state"] = Result.State.toJson();
  return Summary;
}

static std::string testTable(const json::Object &Summary) {
  std::string Text = "events  forbid   allow\n";
  for (int64_t Size = 1; Size <= Summary.getInteger("events"); ++Size) {
    auto Count = [&](const char *Key) {
      return long(
          Summary.getObject(Key)->getInteger(std::to_string(Size)).value_or(0));
    };
    char Line[80];
    std::snprintf(Line, sizeof Line, "%6ld %7ld %7ld\n", long(Size),
                  Count("tests"), Count("allow_tests"));
    Text += Line;
  }
  return Text;
}

static std::string leftOutText(const json::Array *Pairs) {
  if (!Pairs)
    return "";
  std::string Names;
  for (const json::Value &Each : *Pairs)
    Names +=
        (Names.empty() ? "" : ", ") + Each.getAsString().value_or("").str();
  return "not covered: compare-exchange" +
         (Pairs->size() == NumCasPairs ? ", which has no rows under 'cas'"
                                       : " with the orders " + Names) +
         "\n";
}

/// One line for each string in the list \p Key.
static std::string linesOf(const json::Object &From, const char *Key,
                           const std::string &Before) {
  std::string Text;
  if (const json::Array *All = From.getArray(Key))
    for (const json::Value &Each : *All)
      Text += Before + Each.getAsString().value_or("").str() + "\n";
  return Text;
}

static std::string accountText(const json::Object &Summary) {
  if (const json::Object *Proof = Summary.getObject("proof"))
    return linesOf(*Proof, "axioms", "axiom: ") +
           linesOf(*Proof, "lemmas", "lemma: ") +
           linesOf(*Proof, "assumed", "assumed: ") +
           linesOf(*Proof, "not_covered", "not covered: ");
  if (const json::Object *Walk = Summary.getObject("walk"))
    return "\nThis closed walk denies '" +
           Walk->getString("denies").value_or("").str() +
           "'. It was neither ruled out nor confirmed:\n" +
           linesOf(*Walk, "lines", "  ");
  return "";
}

std::string tmlower::summaryText(const json::Object &Summary) {
  auto Field = [](const json::Object &From, const char *Key) {
    return From.getString(Key).value_or("").str();
  };
  std::string Verdict = Field(Summary, "verdict");
  int64_t Events = Summary.getInteger("events").value_or(0);
  std::string Size =
      std::to_string(Events) + (Events == 1 ? " event" : " events");
  std::string Text = Field(Summary, "search") + "\n" + Verdict + ": ";
  if (const json::Object *Found = Summary.getObject("counterexample"))
    return Text + Field(*Found, "kind") + " of " + Size +
           (Summary.get("every_size") && Summary.getBoolean("smallest") == false
                ? "; a smaller one was not ruled out\n\n"
                : "\n\n") +
           Field(*Found, "text");
  if (Verdict == "holds")
    Text += "no counterexample of up to " + Size + "\n";
  else if (Verdict == "proved")
    Text += "no counterexample of any size\n";
  else if (Verdict == "unknown")
    Text += Field(Summary, "reason") + "; finished up to " + Size + "\n";
  else if (Verdict == "partial")
    Text += "this shard is done up to " + Size +
            "; 'tmcheck merge' gives the verdict\n";
  else
    Text += "all tests of up to " + Size + "\n";
  Text += accountText(Summary) + leftOutText(Summary.getArray("cas_left_out"));
  return Summary.getObject("tests") ? Text + testTable(Summary) : Text;
}
