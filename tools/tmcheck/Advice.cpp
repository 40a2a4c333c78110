#include "Advice.h"

#include "report/Summary.h"
#include "unbounded/Decide.h"
#include "unbounded/Repair.h"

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

namespace {
/// Tries changed mappings, within what is left of the first search's time.
class Adviser {
public:
  Adviser(const Mapping &Map, SearchOptions Given, const ProblemMaker &Make,
          double Spent)
      : Map(Map), Options(std::move(Given)), Make(Make), Spent(Spent) {
    Options.CheckpointFile = Options.DimacsFolder = "";
    Options.Resume = Options.Explains = false;
  }

  std::string onNeedless(const std::vector<RowId> &Used,
                         json::Object &Summary) {
    std::string List =
        listChanges(needlessFences(Map, Used, passes()), Summary);
    if (Options.EverySize)
      return List.empty()
                 ? "Without any one of its fences, it is not proved.\n"
                 : "It is still proved without any one of these fences:\n" +
                       List;
    return List.empty() ? "Every fence is needed" + bound() + ".\n"
                        : "Any one of these fences can go" + bound() +
                              "; a larger program may need it:\n" + List;
  }

  std::string onRepair(const Program &Failing, json::Object &Summary) {
    if (!Options.EverySize) {
      std::string List = listChanges(
          cheapestRepair(Map, rowsUsedBy(Failing), passes()), Summary);
      return List.empty()
                 ? "No change of one instruction makes it hold" + bound() +
                       ".\n"
                 : "With this change it holds" + bound() + ":\n" + List;
    }
    RepairChecks Checks{
        [&](const Mapping &Changed) { return check(Changed); },
        [&](const Mapping &Changed, const Sketch &Operations) {
          return charged(searchSketch(*Make(Changed), Operations, remaining()))
              .Found.has_value();
        }};
    std::string List = listChanges(provedRepair(Map, Failing, Checks), Summary);
    return List.empty() ? "No repair that is proved was found.\n"
                        : "With these changes it is proved:\n" + List;
  }

private:
  std::string bound() const {
    return " up to " + std::to_string(Options.Events) + " events";
  }

  SearchOptions remaining() const {
    SearchOptions Next = Options;
    if (Options.TimeoutSeconds > 0 && (Next.TimeoutSeconds -= Spent) <= 0)
      throw Unfinished{"out of time"};
    return Next;
  }

  /// A proof that merely fails is an answer: that change is not offered.
  SearchResult charged(SearchResult Found) {
    Spent += Found.Seconds;
    if (Found.Unbounded ? Found.Unbounded->WasStopped && !Found.Found
                        : Found.Is == SearchResult::Unknown)
      throw Unfinished{Found.Reason};
    return Found;
  }

  SearchResult check(const Mapping &Changed) {
    return charged(decide(*Make(Changed), remaining()));
  }

  MappingTest passes() {
    return [this](const Mapping &Changed) {
      return check(Changed).Is == (Options.EverySize ? SearchResult::Proved
                                                     : SearchResult::Finished);
    };
  }

  const Mapping &Map;
  SearchOptions Options;
  const ProblemMaker &Make;
  double Spent;
};
} // namespace

SearchFlags::Epilogue tmlower::adviceOn(const Mapping &Map, RowId First,
                                        RowId Last,
                                        const SearchOptions &Options,
                                        const ProblemMaker &Make) {
  if (Options.Part.Asked)
    throw InputError("--suggest needs the whole search, not a shard");
  return [=](const SearchResult &Result, json::Object &Summary) {
    std::vector<RowId> Used;
    for (unsigned Id = unsigned(First); Id <= unsigned(Last); ++Id)
      Used.push_back(RowId(Id));
    Adviser Advice(Map, Options, Make, Result.Seconds);
    try {
      if (Result.Is == SearchResult::Unknown)
        throw Unfinished{Result.Reason};
      Summary["suggestion_text"] = jsonText(
          Result.Found ? Advice.onRepair(*Result.Found->Compiled, Summary)
                       : Advice.onNeedless(Used, Summary));
    } catch (const Unfinished &Why) {
      Summary["suggestion_text"] =
          jsonText("No suggestion: " + Why.Reason + ".\n");
    }
  };
}
