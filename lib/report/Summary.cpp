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

json::Object tmlower::summarise(const Problem &Asked,
                                const SearchResult &Result) {
  bool IsShard = Result.State.Part.Asked;
  const char *Verdict = Result.Is == SearchResult::Counterexample
                            ? "counterexample"
                        : Result.Is == SearchResult::Unknown ? "unknown"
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
    Summary["reason"] = Result.Reason;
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
    return Text + Field(*Found, "kind") + " of " + Size + "\n\n" +
           Field(*Found, "text");
  if (Verdict == "holds")
    Text += "no counterexample of up to " + Size + "\n";
  else if (Verdict == "unknown")
    Text += Field(Summary, "reason") + "; finished up to " + Size + "\n";
  else if (Verdict == "partial")
    Text += "this shard is done up to " + Size +
            "; 'tmcheck merge' gives the verdict\n";
  else
    Text += "all tests of up to " + Size + "\n";
  Text += leftOutText(Summary.getArray("cas_left_out"));
  return Summary.getObject("tests") ? Text + testTable(Summary) : Text;
}
