#include "report/Files.h"

#include "execution/Canonical.h"
#include "litmus/Writer.h"
#include "picture/Dot.h"
#include "picture/Svg.h"
#include "report/Drawings.h"
#include "report/Html.h"
#include "report/Summary.h"
#include "report/Text.h"

#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;

/// A litmus test has no critical sections but synchronized blocks.
static Execution withSectionsAsBlocks(Execution X) {
  for (Event &Each : X.Events)
    if (X.Language->isSource() && Each.Section != Event::None)
      Each.Transaction = Each.Section;
  return X;
}

static std::string addTest(OutputDirectory &Out, const Execution &X,
                           const std::string &Name) {
  if (X.Language->File)
    Out.add(ArchitectureCopy, X.Language->File->text());
  std::string Test = writeLitmus(X, Name);
  Out.add(Name + ".litmus", Test);
  return Test;
}

static void addFinding(OutputDirectory &Out, const Finding &Found,
                       HtmlPage &Page) {
  FindingText Text = describeFinding(Found);
  Page.addText("Programs", Text.Programs + "\n" + Text.Outcome);
  std::string Dot = picture::writeDot(drawingOf(Found));
  Out.add("execution.dot", Dot);
  std::optional<std::string> Svg = picture::renderSvg(Dot);
  if (Svg)
    Out.add("execution.svg", *Svg);
  Page.addPicture(
      "Executions", Svg,
      std::string("Red edges break the axiom.") +
          (Found.Compiled
               ? " Dashed ones lead from each event to what it was compiled to."
               : ""));
  Page.addText("Cause", Text.Cause + "\n" + Text.Rows);
  for (const Finding::Side &Each : Found.Sides)
    Page.addText(Each.Role + ".litmus",
                 addTest(Out, withSectionsAsBlocks(Each.Shown), Each.Role));
}

static void addTests(OutputDirectory &Out, const SearchState &State,
                     HtmlPage &Page) {
  std::map<std::string, unsigned> Counts;
  std::map<std::string, const GeneratedTest *> ByName;
  for (const auto &[Key, Test] : State.Tests) {
    std::string Group = (Test.Forbidden ? "forbid-" : "allow-") +
                        std::to_string(countedEvents(Test.Shown));
    ByName[llvm::formatv("{0}-{1,0+4}", Group, ++Counts[Group])] = &Test;
  }
  std::vector<std::string> Dots;
  for (const auto &[Name, Test] : ByName) {
    addTest(Out, Test->Shown, Name);
    Out.add(Name + ".dot",
            Dots.emplace_back(picture::writeDot(drawingOf(Name, Test->Shown))));
  }
  std::vector<std::string> Svgs = picture::renderSvgs(Dots);
  for (const auto &[Entry, Svg] : llvm::zip(ByName, Svgs)) {
    Out.add(Entry.first + ".svg", Svg);
    if (Entry.second->Forbidden)
      Page.addPicture(Entry.first, Svg, "");
  }
}

void tmlower::writeResultFiles(OutputDirectory &Out,
                               const llvm::json::Object &Summary,
                               const Finding *Found, const SearchState &State) {
  // What an earlier result left must not pass for part of this one.
  Out.removeStale("(source|target|execution|(forbid|allow)-[0-9]+-[0-9]+)\\.("
                  "litmus|dot|svg)");
  std::string Whole = summaryText(Summary);
  auto [Title, Rest] = llvm::StringRef(Whole).split('\n');
  HtmlPage Page(Title.str());
  Page.addText("Verdict", (Found ? Rest.split('\n').first : Rest).str());
  if (Found)
    addFinding(Out, *Found, Page);
  addTests(Out, State, Page);
  if (auto Advice = Summary.getString("suggestion_text"))
    Page.addText("Suggestions", Advice->str());
  Out.add("report.html", Page.str());
  Out.add(
      "result.json",
      llvm::formatv("{0:2}\n", llvm::json::Value(llvm::json::Object(Summary))));
  Out.commit();
}
