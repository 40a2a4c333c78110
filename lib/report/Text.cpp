#include "report/Text.h"

#include "report/EventText.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using Lines = std::vector<std::string>;

static std::string padded(std::string Text, size_t Width) {
  Text.resize(std::max(Width, Text.size()), ' ');
  return Text;
}

std::string tmlower::sideBySide(const std::vector<Lines> &Columns) {
  Lines Rows;
  size_t Left = 2;
  for (const Lines &Column : Columns) {
    Rows.resize(std::max(Rows.size(), Column.size()));
    size_t Width = 0;
    for (auto [Number, Cell] : llvm::enumerate(Column)) {
      Rows[Number] = padded(Rows[Number], Left) + Cell;
      Width = std::max(Width, Cell.size());
    }
    Left += Width + 4;
  }
  std::string Text;
  for (const std::string &Row : Rows)
    Text += llvm::StringRef(Row).rtrim().str() + "\n";
  return Text;
}

static std::string registerOf(const Execution &X, unsigned Read) {
  return "r" + std::to_string(std::count_if(
                   X.Events.begin(), X.Events.begin() + Read,
                   [](const Event &E) { return E.is(Tag::Read); }));
}

static std::string compareExchange(const Operation &Op, const Execution &X,
                                   const std::vector<unsigned> &Events) {
  const RowInfo &Info = rowInfo(Op.Code.Id);
  const Event &Read = X.Events[Events[0]];
  auto [Success, Failure] = llvm::StringRef(Info.Key).split('/');
  bool Fails = Info.isFailure();
  return llvm::formatv(
      "{0}{1}.cas({2}, {3}, {4}, {5});{6}",
      Read.is(Tag::NoReturn) ? "" : registerOf(X, Events[0]) + " = ",
      X.LocationNames[Read.Location], Fails ? NeverStored : Read.Value,
      Fails ? 0 : X.Events[Events[1]].Value, Success, Failure,
      Fails ? " // fails" : "");
}

static std::string sourceStatement(const Program &P, const Operation &Op,
                                   const Execution &X,
                                   const std::vector<unsigned> &Events) {
  bool InHardware = Op.section() == Section::Transaction;
  if (Op.opensBlock())
    return !P.BlocksAreSections
               ? (InHardware ? "transaction {"
                             : "transaction { // under the lock")
           : InHardware ? "lock(m); // elided"
                        : "lock(m);";
  if (Op.closesBlock())
    return P.BlocksAreSections ? "unlock(m);" : "}";
  if (Events.empty())
    return "";
  if (rowInfo(Op.Code.Id).Cas)
    return compareExchange(Op, X, Events);
  std::string Order = rowInfo(Op.Code.Id).Key;
  if (Op.section() == Section::Fence)
    return "fence(" + Order + ");";
  const Event &Last = X.Events[Events.back()];
  std::string Place = X.LocationNames[Last.Location],
              Value = std::to_string(Last.Value);
  std::string Result = X.Events[Events[0]].is(Tag::NoReturn)
                           ? ""
                           : registerOf(X, Events[0]) + " = ";
  if (Op.section() == Section::Rmw)
    return Result + Place + ".exchange(" + Value + ", " + Order + ");";
  if (Op.section() == Section::Load)
    return Result + Place + (Order == "plain" ? ";" : ".load(" + Order + ");");
  return Order == "plain" ? Place + " = " + Value + ";"
                          : Place + ".store(" + Value + ", " + Order + ");";
}

static Lines targetInstructions(const Operation &Op, const Execution &X,
                                const std::vector<unsigned> &Events) {
  Lines Result;
  auto Next = Events.begin();
  for (const Instruction *Each : Op.Code.Instructions) {
    std::string Text(Each->Name), Place;
    for (auto [Does, Verb] :
         {std::pair(Each->reads(), " reads "), {Each->writes(), " writes "}}) {
      if (!Does)
        continue;
      const Event &E = X.Events[*Next++];
      Text = Place.empty() ? padded(Text + " ", 10) +
                                 (Place = X.LocationNames[E.Location]) + " "
                           : Text + ",";
      Text += Verb + std::to_string(E.Value);
    }
    Next += Each->What == Instruction::Fence;
    Result.push_back(Text);
  }
  return Result;
}

static std::string programsOf(const Program &P) {
  ExecutionPair Run = executionsOf(P);
  Lines Source, Target;
  for (auto [Number, Thread] : llvm::enumerate(P.Threads)) {
    Source.push_back("thread " + std::to_string(Number) + ", source");
    Target.push_back(std::string("compiled for ") + P.Target->Name);
    std::string Indent;
    bool Cancels = false;
    for (auto [Op, Made] : llvm::zip(Thread, Run.Origins[Number])) {
      auto Statement = [&](const std::string &Label, const std::string &Text) {
        Source.push_back("  " + padded(Label, 6) + Indent + Text);
      };
      if (Op.closesBlock() && std::exchange(Cancels, false)) {
        Statement("", "__transaction_cancel;");
        Target.emplace_back("  (the commit is an abort)");
      }
      Lines Names;
      for (unsigned Index : Made.Source)
        Names.push_back(eventName(Run.Source, Index));
      Indent = Op.closesBlock() ? "" : Indent;
      Statement(Names.empty() ? "" : llvm::join(Names, ",") + ":",
                sourceStatement(P, Op, Run.Source, Made.Source));
      for (const std::string &Each :
           targetInstructions(Op, Run.Target, Made.Target))
        Target.push_back("  " + Each);
      Source.resize(std::max(Source.size(), Target.size()));
      Target.resize(Source.size());
      if (Op.Guards) {
        Statement("",
                  "if (" + registerOf(Run.Source, Made.Source[0]) + " == " +
                      std::to_string(Run.Source.Events[Made.Source[0]].Value) +
                      ") // the rest of the thread");
        Target.emplace_back("  ctrl");
      }
      Indent = Op.opensBlock() ? "  " : Indent;
      Cancels |= Op.Cancels;
    }
    Source.emplace_back();
    Target.emplace_back();
  }
  Source.pop_back();
  Target.pop_back();
  return sideBySide({Source, Target});
}

static std::string dependenciesOf(const Execution &X, unsigned To) {
  const std::pair<const char *, const Relation *> Kinds[] = {
      {"rmw", &X.Rmw}, {"addr", &X.Addr}, {"data", &X.Data}, {"ctrl", &X.Ctrl}};
  Lines Notes;
  for (auto [Name, Edges] : Kinds)
    for (unsigned From = 0; From < To; ++From)
      if (Edges->has(From, To) &&
          (Edges != &X.Ctrl || !Edges->has(From, To - 1)))
        Notes.push_back(Name + (" from " + eventName(X, From)));
  return Notes.empty() ? "" : " (" + llvm::join(Notes, ", ") + ")";
}

static std::string threadsOf(const Execution &X) {
  std::vector<Lines> Columns;
  for (unsigned I = 0; I < X.size(); ++I) {
    const Event &E = X.Events[I];
    if (E.Thread == Event::None)
      continue;
    auto SharesBlock = [&](unsigned Other) {
      return Other < X.size() && X.Events[Other].Transaction == E.Transaction;
    };
    if (size_t(E.Thread) == Columns.size())
      Columns.push_back({"thread " + std::to_string(E.Thread)});
    Lines &Column = Columns.back();
    bool InBlock = E.Transaction != Event::None;
    if (InBlock && !SharesBlock(I - 1))
      Column.emplace_back(E.TransactionFails ? "  failed transaction {"
                                             : "  transaction {");
    Column.push_back((InBlock ? "    " : "  ") + eventName(X, I) + ": " +
                     describeEvent(X, I) + dependenciesOf(X, I));
    if (InBlock && !SharesBlock(I + 1))
      Column.emplace_back("  }");
  }
  return sideBySide(Columns);
}

static std::string outcomeOf(const Execution &X, bool WithRegisters) {
  Lines Facts;
  for (unsigned I = 0; I < X.size(); ++I)
    if (WithRegisters && X.Events[I].is(Tag::Read) &&
        !X.Events[I].is(Tag::NoReturn))
      Facts.push_back(registerOf(X, I) + "=" +
                      std::to_string(X.Events[I].Value));
  for (auto [Location, Name] : llvm::enumerate(X.LocationNames))
    Facts.push_back(Name + "=" + std::to_string(X.finalValue(Location)));
  return llvm::join(Facts, ", ");
}

static std::string causeOf(const Finding &Found) {
  const Execution &X = Found.Sides[0].Shown;
  Lines From, Edge, To;
  for (const cat::Explanation::Edge &Each : Found.Why.Edges) {
    From.push_back(eventName(X, Each.From) + ": " +
                   describeEvent(X, Each.From));
    Edge.push_back("-" + Each.Relation + "->");
    To.push_back(eventName(X, Each.To) +
                 (Each.Within.empty() ? "" : "    in " + Each.Within));
  }
  return "It breaks " + Found.Why.Axiom + " (" + Found.Why.Where.str() +
         "):\n" + sideBySide({From, Edge, To});
}

FindingText tmlower::describeFinding(const Finding &Found) {
  FindingText Text;
  const Finding::Side &First = Found.Sides[0];
  Text.Cause = causeOf(Found);
  if (!Found.Compiled) {
    for (const Finding::Side &Each : Found.Sides)
      Text.Programs += (&Each == &First ? "This is " : "\nThis is ") +
                       Each.Verdict + ":\n" + threadsOf(Each.Shown);
    Text.Outcome = "At the end: " + outcomeOf(First.Shown, false) + "\n";
    return Text;
  }
  Text.Programs = programsOf(*Found.Compiled);
  Text.Outcome = "Outcome: " + outcomeOf(First.Shown, true) +
                 "\nIn the source it is " + First.Verdict +
                 "; compiled, it is " + Found.Sides[1].Verdict + ".\n";
  Lines Names, Codes, Places;
  for (const Row &Each : rowsUsedBy(*Found.Compiled)) {
    Names.push_back(rowName(Each.Id) + ":");
    Codes.push_back(Each.str());
    Places.push_back(Each.Where.str());
  }
  Text.Rows = "Mapping rows involved:\n" + sideBySide({Names, Codes, Places});
  return Text;
}

std::string FindingText::str() const {
  return Programs + "\n" + Outcome + "\n" + Cause +
         (Rows.empty() ? "" : "\n" + Rows);
}
