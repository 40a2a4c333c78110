#include "Advice.h"

#include "report/Summary.h"
#include "report/Text.h"
#include "search/Suggest.h"

using namespace tmlower;
namespace json = llvm::json;

namespace {
struct Unfinished {
  std::string Reason;
};
} // namespace

static std::string listChanges(const std::vector<RowChange> &Changes,
                               json::Object &Summary) {
  std::string Text;
  json::Array All;
  for (const auto &[Old, New] : Changes) {
    Text += "  " + Old.Where.str() + ": " + rowName(Old.Id) + ": " + Old.str() +
            " -> " + New.str() + "\n";
    All.push_back(json::Object{
        {"row", rowName(Old.Id)}, {"from", Old.str()}, {"to", New.str()}});
  }
  Summary["suggestions"] = std::move(All);
  return Text;
}

static std::string advise(const Mapping &Map, const std::vector<RowId> &Used,
                          const SearchResult &Result, const std::string &Bound,
                          const MappingTest &Holds, json::Object &Summary) {
  if (Result.Is == SearchResult::Unknown)
    throw Unfinished{Result.Reason};
  if (!Result.Found) {
    std::string List = listChanges(needlessFences(Map, Used, Holds), Summary);
    return List.empty() ? "Every fence is needed" + Bound + ".\n"
                        : "Any one of these fences can go" + Bound +
                              "; a larger program may need it:\n" + List;
  }
  std::string List = listChanges(
      cheapestRepair(Map, rowsUsedBy(*Result.Found->Compiled), Holds), Summary);
  return List.empty()
             ? "No change of one instruction makes it hold" + Bound + ".\n"
             : "With this change it holds" + Bound + ":\n" + List;
}

SearchFlags::Epilogue tmlower::adviceOn(const Mapping &Map, RowId First,
                                        RowId Last,
                                        const SearchOptions &Options,
                                        const ProblemMaker &Make) {
  if (Options.Part.Asked)
    throw InputError("--suggest needs the whole search, not a shard");
  return [=](const SearchResult &Result, json::Object &Summary) {
    SearchOptions Each = Options;
    Each.CheckpointFile = Each.DimacsFolder = "";
    Each.Resume = false;
    double Spent = Result.Seconds;
    auto Holds = [&](const Mapping &Changed) {
      if (Options.TimeoutSeconds > 0 &&
          (Each.TimeoutSeconds = Options.TimeoutSeconds - Spent) <= 0)
        throw Unfinished{"out of time"};
      SearchResult Found = search(*Make(Changed), Each);
      Spent += Found.Seconds;
      if (Found.Is == SearchResult::Unknown)
        throw Unfinished{Found.Reason};
      return Found.Is == SearchResult::Finished;
    };
    std::vector<RowId> Used;
    for (unsigned Id = unsigned(First); Id <= unsigned(Last); ++Id)
      Used.push_back(RowId(Id));
    try {
      Summary["suggestion_text"] = jsonText(
          advise(Map, Used, Result,
                 " up to " + std::to_string(Options.Events) + " events", Holds,
                 Summary));
    } catch (const Unfinished &Why) {
      Summary["suggestion_text"] = "No suggestion: " + Why.Reason + ".\n";
    }
  };
}
