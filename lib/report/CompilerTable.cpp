#include "report/CompilerTable.h"

#include "lift/Extract.h"
#include "litmus/Writer.h"
#include "report/Summary.h"
#include "report/Text.h"
#include "search/MappingProblem.h"
#include "unbounded/Decide.h"

#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using Cell = CompilerTable::Cell;
using lift::Extraction;
namespace json = llvm::json;

namespace {
/// What one compiler emits for one width.
struct Part {
  Extraction Found;
  std::optional<Mapping> Map = {};
};

/// A mapping holds if one with more alternatives does, so the widest mixture is
/// best asked about first.
class Judge {
public:
  explicit Judge(const SearchOptions &Options) : Options(Options) {}

  Cell verdictOn(const std::vector<const Part *> &Parts) {
    std::optional<Mapping> Mixed;
    const Extraction *Faulty = nullptr, *Unreadable = nullptr;
    for (const Part *Each : Parts) {
      if (Each->Map && Mixed)
        Mixed->mixWith(*Each->Map);
      else if (Each->Map)
        Mixed = Each->Map;
      if (Each->Found.Is == Extraction::Miscompiled && !Faulty)
        Faulty = &Each->Found;
      if (Each->Found.Is == Extraction::Unreadable)
        Unreadable = &Each->Found;
    }
    Cell Result = Mixed ? searched(*Mixed)
                        : Cell{"library", Parts[0]->Found.Cause + "\n"};
    bool Fails = Result.Verdict == "counterexample";
    if (Faulty)
      Result = {
          "counterexample",
          Faulty->Cause +
              (Fails ? "\nIts other rows fail too: " + Result.Report : ""),
          "", Faulty->Shown->Test};
    else if (Unreadable && !Fails)
      Result = {"unknown", Unreadable->Cause + "\n"};
    if (Parts.size() == 1)
      Result.Mapping = Parts[0]->Found.Text;
    return Result;
  }

private:
  static std::vector<unsigned> widthsOf(const Mapping &Map) {
    std::vector<unsigned> All;
    for (const std::vector<Row> &Alternatives : Map.Rows)
      for (const Row &Each : Alternatives)
        All.push_back(Each.Widths);
    return All;
  }

  static bool includes(const Mapping &Whole, const Mapping &Other) {
    if (Whole.Target != Other.Target)
      return false;
    Mapping Both = Whole;
    Both.mixWith(Other);
    std::vector<unsigned> Widths = widthsOf(Whole);
    return Both.rowsText() == Whole.rowsText() &&
           (llvm::all_equal(Widths) || widthsOf(Both) == Widths);
  }

  Cell searched(const Mapping &Map) {
    for (const auto &[Earlier, Result] : Known)
      if (includes(Earlier, Map) && (Result.passes() || includes(Map, Earlier)))
        return Result;
    // The file may name an older model, which has the transactions.
    std::string Model =
        Map.hasTransactions() ? Map.TargetModel.Name : Map.Target->Model;
    auto Asked = makeMappingProblem(
        {Map, cat::loadModel(Map.SourceModel.Name), cat::loadModel(Model)}, {});
    SearchResult Found = decide(*Asked, Options);
    json::Object Summary = summarise(*Asked, Found);
    Cell Result{Summary.getString("verdict")->str(),
                summaryText(Summary),
                "",
                Found.Found ? writeLitmus(Found.Found->Sides[0].Shown, "source")
                            : "",
                Found.Events,
                Summary.getBoolean("smallest")};
    return Known.emplace_back(Map, Result).second;
  }

  const SearchOptions &Options;
  std::vector<std::pair<Mapping, Cell>> Known;
};
} // namespace

static std::string fileName(size_t Line, const std::string &Column) {
  return std::to_string(Line + 1) + "-" + Column;
}

static std::vector<Part> extractAll(const std::vector<std::string> &Compiler,
                                    size_t Line,
                                    const std::vector<unsigned> &Widths) {
  std::vector<Part> Parts;
  for (unsigned Bits : Widths) {
    Part &New = Parts.emplace_back(Part{lift::extractMapping(Compiler, Bits)});
    if (New.Found.Text.empty())
      continue;
    New.Map = parseMapping(
        {fileName(Line, std::to_string(Bits)) + ".yaml", New.Found.Text});
    for (std::vector<Row> &Alternatives : New.Map->Rows)
      for (Row &Each : Alternatives)
        Each.Widths = Bits / 8;
  }
  return Parts;
}

/// A mixture fails for the plainest reason: that of a part, if one fails alone.
static void blameParts(std::vector<CompilerTable::Line> &Lines,
                       const std::vector<std::vector<size_t>> &Members,
                       size_t NumWidths) {
  for (auto [Line, Own] : llvm::zip(Lines, Members))
    for (auto [Column, Mixture] : llvm::enumerate(Line.Cells))
      for (size_t Member : llvm::reverse(Own))
        for (size_t Width = NumWidths; Width-- > 0;)
          if (const Cell &Alone = Lines[Member].Cells[Width];
              Alone.Verdict == "counterexample" && &Alone != &Mixture &&
              (Column == Width || Column == NumWidths))
            Mixture = {Alone.Verdict, Alone.Report, "",
                       Alone.Test,    Alone.Events, Alone.IsSmallest};
}

CompilerTable::CompilerTable(
    const std::vector<std::vector<std::string>> &Compilers,
    const std::vector<unsigned> &Widths, const SearchOptions &Options)
    : Events(Options.Events) {
  for (unsigned Bits : Widths)
    Columns.push_back(std::to_string(Bits));
  if (Widths.size() > 1)
    Columns.emplace_back("mixed");
  std::vector<std::vector<Part>> Parts;
  std::vector<std::vector<size_t>> Members;
  for (auto [Index, Each] : llvm::enumerate(Compilers)) {
    Parts.push_back(extractAll(Each, Index, Widths));
    Lines.push_back({llvm::join(Each, " "), Parts.back()[0].Found.Target, {}});
    Members.push_back({Index});
  }
  for (const Architecture *Target : allArchitectures()) {
    std::vector<size_t> Same;
    for (size_t Index = 0; Index < Compilers.size(); ++Index)
      if (Lines[Index].Target == Target)
        Same.push_back(Index);
    if (Same.size() < 2)
      continue;
    Lines.push_back({"all for " + Target->Name + ", mixed", Target, {}});
    Members.push_back(Same);
  }

  Judge Verdicts(Options);
  for (size_t Line = Lines.size(); Line-- > 0;) {
    Lines[Line].Cells.resize(Columns.size());
    for (size_t Column = Columns.size(); Column-- > 0;) {
      std::vector<const Part *> Mixed;
      for (size_t Member : Members[Line])
        for (auto [Width, Each] : llvm::enumerate(Parts[Member]))
          if (Column == Width || Column == Widths.size())
            Mixed.push_back(&Each);
      Lines[Line].Cells[Column] = Verdicts.verdictOn(Mixed);
    }
  }
  blameParts(Lines, Members, Widths.size());
}

bool CompilerTable::has(const std::string &Verdict) const {
  return llvm::any_of(Lines, [&](const Line &Each) {
    return std::ranges::count(Each.Cells, Verdict, &Cell::Verdict) > 0;
  });
}

void CompilerTable::addFiles(OutputDirectory &Out) const {
  Out.removeStale("[0-9]+-([0-9]+|mixed)\\.(yaml|litmus)");
  for (auto [Index, Each] : llvm::enumerate(Lines))
    for (auto [Column, Own] : llvm::zip(Columns, Each.Cells)) {
      if (!Own.Mapping.empty())
        Out.add(fileName(Index, Column) + ".yaml", Own.Mapping);
      if (!Own.Test.empty())
        Out.add(fileName(Index, Column) + ".litmus", Own.Test);
    }
}

std::string CompilerTable::text() const {
  std::vector<std::vector<std::string>> Grid{{"compiler"}, {"target"}};
  for (const std::string &Each : Columns)
    Grid.push_back({Each});
  std::vector<std::string> Reports;
  std::string Notes;
  for (const Line &Each : Lines) {
    Grid[0].push_back(Each.Title);
    Grid[1].push_back(Each.Target->Name);
    for (auto [Column, Own] : llvm::enumerate(Each.Cells)) {
      std::string &Entry = Grid[2 + Column].emplace_back(
          Own.Verdict == "counterexample" ? "FAILS" : Own.Verdict);
      if (Own.passes() || Own.Verdict == "library")
        continue;
      size_t Number = llvm::find(Reports, Own.Report) - Reports.begin();
      std::string Mark = "(" + std::to_string(Number + 1) + ")";
      Entry += " " + Mark;
      if (Number == Reports.size())
        Notes += "\n" + Mark + " " + Reports.emplace_back(Own.Report);
    }
  }
  return sideBySide(Grid) +
         (Events ? "\nThe bound is " + std::to_string(Events) + " events.\n"
                 : "\nWhat is proved holds at every size, for the rows that "
                   "were extracted.\n") +
         (has("library") ? "What is left to a library is not checked.\n" : "") +
         Notes;
}

json::Object CompilerTable::json() const {
  json::Array All;
  for (const Line &Each : Lines)
    for (auto [Column, Own] : llvm::zip(Columns, Each.Cells)) {
      json::Object Entry{{"compiler", jsonText(Each.Title)},
                         {"target", Each.Target->Name},
                         {"bits", Column},
                         {"verdict", Own.Verdict}};
      if (Own.Events > 0)
        Entry["events"] = Own.Events;
      if (Own.IsSmallest)
        Entry["smallest"] = *Own.IsSmallest;
      if (Own.Verdict != "holds")
        Entry["text"] = jsonText(Own.Report);
      All.push_back(std::move(Entry));
    }
  return json::Object{{"format", 1}, {"results", std::move(All)}};
}
