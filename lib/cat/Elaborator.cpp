#include "cat/Elaborator.h"

#include "cat/EventView.h"
#include "cat/ExplicitSets.h"
#include "cat/Fold.h"
#include "cat/Syntax.h"
#include "cat/Title.h"
#include "cat/Value.h"
#include "cat/Vocabulary.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SaveAndRestore.h"

#include <deque>
#include <set>

using namespace tmlower;
using namespace tmlower::cat;

namespace {
constexpr unsigned MaxIncludeDepth = 32;

class Elaborator {
public:
  Elaborator(Model &Result, GraphBuilder &Graph, EventView Seen,
             const Architecture *Alone)
      : Result(Result), Graph(Graph), View(std::move(Seen)), Alone(Alone) {
    bindSets(CommonSets);
    if (!Alone)
      bindSets(OwnSets);
    for (unsigned I = 0; I < NumBases; ++I)
      bind(baseName(Base(I)), {Value::Relation, View.relation(Base(I))});
    bind("domain", {.What = Value::BuiltIn, .Operator = Op::Domain});
    bind("diamond", {.What = Value::BuiltIn, .Operator = Op::Diamond});
    bind("range", {.What = Value::BuiltIn, .Operator = Op::Range});
    for (const char *Name : {"linearisations", "location-orders"})
      bind(Name, {.What = Value::BuiltIn, .Name = Name, .Operator = Op::Order});
    for (const char *Name :
         {"partition", "classes", "classes-loc", "lift", "delift",
          "bisimulation", "loc2events", "tag2events", "tag2instrs", "tag2scope",
          "different-values"})
      bind(Name, {.What = Value::Unsupported, .Name = Name});
  }

  void runMain(const ModelFile &Main) {
    runFile(shippedFile("include/prelude.cat").value());
    runFile(shippedFile("herd/stdlib.cat").value());
    if (std::optional<NodeId> Updates = View.updates())
      bind("RMW", {Value::Set, *Updates});
    // A file may give any name a meaning, even one that the prelude has.
    if (Alone)
      bindSets(OwnSets);
    Predefined = Names;
    const File &Parsed = parse(Main);
    // First, since a model for another machine is full of unknown names.
    SourcePosition Top = Main.Source.position(0);
    if (auto Titled = titledLanguages(Parsed.Title, Alone, Top);
        !Titled.empty())
      restrictTo(Titled, Parsed.Title[0], Top);
    if (!Parsed.Title.empty())
      Result.Summary = Parsed.Title.back();
    // herd never tries an execution in which an event reads from itself.
    if (View.updates())
      Result.Checks.push_back({Check::Irreflexive, Check::Axiom, false,
                               View.relation(Base::Rf), "no self-read", Top});
    runFile(Main, Parsed);
  }

  /// Whether the model, once run, shows that it takes a read-modify-write for
  /// one event. One that mentions rmw may well be written for both forms.
  bool needsFusedEvents() const {
    std::vector<NodeId> Roots = Result.Orders;
    for (const Check &Each : Result.Checks)
      Roots.push_back(Each.Subject);
    std::vector<bool> Used = Result.reachableFrom(Roots);
    for (NodeId Id = 0; Id < Used.size(); ++Id)
      if (Used[Id] && Graph.isWithin(Id, Tag::Read) &&
          Graph.isWithin(Id, Tag::Write))
        return true;
    return HintsAtFusion && !Result.mentions(Base::Rmw);
  }

private:
  void bindSets(const std::vector<SetName> &Sets) {
    for (const SetName &Each : Sets)
      bind(Each.Name, {.What = Value::Set,
                       .Id = View.set(Each.Members),
                       .Languages = &Each.Languages});
  }

  const File &parse(const ModelFile &Source) {
    return Files.emplace_back(parseFile(Source.Source));
  }

  void runFile(const ModelFile &Source) { runFile(Source, parse(Source)); }

  void runFile(const ModelFile &Source, const File &Parsed) {
    llvm::SaveAndRestore Saved(CurrentFile, &Source);
    HintsAtFusion |=
        llvm::sys::path::filename(Source.Source.name()) == "c11_cos.cat";
    run(Parsed.Statements);
  }

  void restrictTo(const std::vector<const Architecture *> &Languages,
                  const std::string &Name, const SourcePosition &Where) {
    if (Result.Languages.empty())
      Result.Languages = Languages;
    std::erase_if(Result.Languages, [&](const Architecture *Each) {
      return !llvm::is_contained(Languages, Each);
    });
    if (Result.Languages.empty())
      throw InputError(Where, "'" + Name + "' belongs to " +
                                  Languages[0]->Name +
                                  ", but the rest of the model does not");
  }

  void bind(const std::string &Name, Value Bound) {
    if (Bound.isNode() && Result.Nodes[Bound.Id].Name.empty() && Calls == 0)
      Result.Nodes[Bound.Id].Name = Name;
    Names = &Scopes.emplace_back(Scope{Name, Bound, Names});
  }

  void bindAll(const std::vector<std::string> &Pattern, const Value &Bound,
               const SourcePosition &Where) {
    if (Pattern.size() == 1)
      return bind(Pattern[0], Bound);
    if (Bound.What != Value::Tuple || Bound.Items->size() != Pattern.size())
      throw MeaningError(Where, "expected " + std::to_string(Pattern.size()) +
                                    " values here");
    for (size_t I = 0; I < Pattern.size(); ++I)
      bind(Pattern[I], (*Bound.Items)[I]);
  }

  Value lookUp(const std::string &Name, const SourcePosition &Where) {
    bool IsPredefined = false;
    for (const Scope *S = Names; S; S = S->Outer, Limit.spend(Where)) {
      IsPredefined |= S == Predefined;
      if (S->Name != Name)
        continue;
      HintsAtFusion |= IsPredefined && Name == "RMW";
      Result.ExpectsHerdC |= IsPredefined && Name == "CON";
      Value Found = S->Bound;
      if (Found.Languages && !Found.Languages->empty() && Tries == 0)
        restrictTo(*Found.Languages, Name, Where);
      Found.Languages = nullptr;
      return Found;
    }
    std::vector<std::string> Valid;
    for (const Scope *S = Names; S && Tries == 0; S = S->Outer)
      Valid.push_back(S->Name);
    if (Name[0] == '\'')
      throw MeaningError(Where, "no 'enum' declares the tag " + Name);
    std::string Cause = unknownName("name", Name, Valid);
    if (Alone && llvm::isUpper(Name[0]))
      Cause = "no instruction of " + Alone->Name + " has this set: " + Cause;
    throw MeaningError(Where, Cause);
  }

  void define(const std::vector<Expr> &Bindings) {
    std::vector<Value> Values;
    for (const Expr &Each : Bindings)
      Values.push_back(evaluate(Each));
    for (auto [Each, Bound] : llvm::zip(Bindings, Values))
      bindAll(Each.Parameters, Bound, Each.Where);
  }

  /// What the last \p Count names stand for can now see all of them.
  void tieKnot(size_t Count) {
    for (Scope &Each : llvm::make_range(Scopes.end() - Count, Scopes.end()))
      Each.Bound.Captured = Names;
  }

  void defineRecursively(const std::vector<Expr> &Bindings,
                         const SourcePosition &Where) {
    auto IsFunction = [](const Expr &Each) {
      return Each.Parameters.size() == 1 &&
             Each.Operands[0].What == Expr::Function;
    };
    if (llvm::all_of(Bindings, IsFunction)) {
      define(Bindings);
      return tieKnot(Bindings.size());
    }
    std::vector<NodeId> Variables = Graph.openRecursion(Bindings.size());
    for (auto [Each, Variable] : llvm::zip(Bindings, Variables)) {
      if (Each.Parameters.size() != 1 || IsFunction(Each))
        throw InputError(Each.Where, "a 'let rec' must define only functions, "
                                     "or only sets and relations");
      bind(Each.Parameters[0], {Value::Either, Variable});
    }
    // Each pass may settle whether one more variable is a set or a relation.
    std::vector<NodeId> Bodies(Bindings.size());
    std::vector<Value::Kind> Kinds(Bindings.size(), Value::Either);
    for (bool Changed = true; std::exchange(Changed, false);)
      for (size_t I = 0; I < Bindings.size(); ++I) {
        Value Body = operand(Bindings[I].Operands[0], Kinds[I]);
        Bodies[I] = Body.Id;
        if (Body.What == Kinds[I])
          continue;
        Changed = true;
        bind(Bindings[I].Parameters[0], {Kinds[I] = Body.What, Variables[I]});
      }
    Graph.closeRecursion(Variables, Bodies, Where);
  }

  void run(const Statement &S) {
    auto Deeper = Limit.descend(S.Where);
    switch (S.What) {
    case Statement::Let:
      return define(S.Bindings);
    case Statement::LetRec:
      return defineRecursively(S.Bindings, S.Where);
    case Statement::Test:
      return addCheck(S);
    case Statement::Include:
      return include(S);
    case Statement::Procedure:
    case Statement::ProcedureRec:
      bind(S.Name, {.What = Value::Procedure, .Steps = &S, .Captured = Names});
      return tieKnot(S.What == Statement::ProcedureRec ? 1 : 0);
    case Statement::Call:
      return call(S);
    case Statement::With:
      return chooseOrder(S);
    case Statement::Enum:
      return declareTags(S);
    case Statement::ForAll:
      return runForAll(S);
    case Statement::Match:
      return run(S.Body[chooseClause(S.Operands[0], S.Parameters)]);
    case Statement::Clause:
      return run(S.Body);
    }
  }

  void run(const std::vector<Statement> &Statements) {
    for (const Statement &Each : Statements)
      run(Each);
  }

  void declareTags(const Statement &S) {
    std::vector<Value> Tags;
    for (const std::string &Name : S.Parameters) {
      Tags.push_back({.What = Value::EnumTag, .Name = Name});
      bind("'" + Name, Tags.back());
    }
    bind(S.Name, Sets.make(std::move(Tags), S.Where));
  }

  void runForAll(const Statement &S) {
    const Expr &Set = S.Operands[0];
    for (const Value &Member : Sets.members(evaluate(Set), Set.Where)) {
      llvm::SaveAndRestore Inner(Names);
      llvm::SaveAndRestore InCall(Calls, Calls + 1);
      bind(S.Name, Member);
      run(S.Body);
    }
  }

  size_t chooseClause(const Expr &Subject,
                      const std::vector<std::string> &Tags) {
    Value Found = evaluate(Subject);
    if (Found.What != Value::EnumTag)
      throw MeaningError(Subject.Where,
                         "expected a tag, found " + kindName(Found.What));
    Limit.spend(Subject.Where, Tags.size());
    for (auto [Index, Each] : llvm::enumerate(Tags))
      if (Each == Found.Name || Each == "_")
        return Index;
    throw MeaningError(Subject.Where,
                       "no clause matches the tag '" + Found.Name.str());
  }

  void addCheck(const Statement &S) {
    Check New = S.Checked;
    New.Subject =
        operand(S.Operands[0],
                New.What == Check::Empty ? Value::Either : Value::Relation)
            .Id;
    if (New.Is == Check::Assertion && !New.Negated &&
        Graph.isEmpty(New.Subject))
      return;
    if (!CallName.empty())
      New.Name = CallName;
    if (New.Name.empty())
      New.Name = "line " + std::to_string(S.Where.Line);
    auto Same = [&](const Check &Old) {
      Limit.spend(S.Where);
      return std::tie(Old.What, Old.Is, Old.Negated, Old.Subject) ==
             std::tie(New.What, New.Is, New.Negated, New.Subject);
    };
    if (New.Is == Check::Flag || llvm::none_of(Result.Checks, Same))
      Result.Checks.push_back(New);
  }

  void include(const Statement &S) {
    ModelFile Found = resolveInclude(*CurrentFile, S.Name, S.Where);
    if (llvm::is_contained(OpenIncludes, Found.Source.name()))
      throw InputError(S.Where, "'" + S.Name + "' includes itself");
    if (OpenIncludes.size() == MaxIncludeDepth)
      throw InputError(S.Where, "includes are nested over the limit of " +
                                    std::to_string(MaxIncludeDepth));
    // As in herd, a second include of a file does nothing.
    if (!Included.emplace(Found.Shipped, Found.Source.name()).second)
      return;
    if (S.Name == "cos.cat")
      takeCoherence(S.Where);
    OpenIncludes.push_back(Found.Source.name());
    runFile(Found);
    OpenIncludes.pop_back();
  }

  void call(const Statement &S) {
    Value Callee = lookUp(S.Name, S.Where);
    if (Callee.What != Value::Procedure)
      throw MeaningError(S.Where, "'" + S.Name + "' is not a procedure");
    Value Argument = evaluate(S.Operands[0]);
    llvm::SaveAndRestore Inner(Names, Callee.Captured);
    llvm::SaveAndRestore InCall(Calls, Calls + 1);
    llvm::SaveAndRestore Named(
        CallName, S.Checked.Name.empty() ? CallName : S.Checked.Name);
    bindAll(Callee.Steps->Parameters, Argument, S.Where);
    run(Callee.Steps->Body);
  }

  void chooseOrder(const Statement &S) {
    Value From = evaluate(S.Operands[0]);
    if (From.What != Value::Orders)
      throw InputError(S.Operands[0].Where,
                       "'with' can choose only from 'linearisations(SET, "
                       "RELATION)' or 'generate_orders(SET, RELATION)'");
    const std::vector<Value> &Parts = *From.Items;
    NodeId Set = Parts[0].Id, Within = Parts[1].Id;
    bind(S.Name, {Value::Relation,
                  Parts.size() == 2
                      ? Graph.order(Set, paths(Within, S.Where), S.Where)
                      : orderByLocation(Set, Within, Parts[2].Id, S.Where)});
  }

  /// As in herd, an order also respects paths through events outside its set.
  /// In the shipped models these add nothing, and checkpoints fix their graphs.
  NodeId paths(NodeId Steps, const SourcePosition &Where) {
    if (CurrentFile->Shipped || Result.Nodes[Steps].What == Op::Closure)
      return Steps;
    return Graph.apply(Op::Closure, Steps, Steps, Where);
  }

  /// \p Ends puts initial writes first and final ones last.
  NodeId orderByLocation(NodeId Set, NodeId Within, NodeId Ends,
                         const SourcePosition &Where) {
    auto Meet = [&](NodeId A, NodeId B) {
      return Graph.apply(Op::Intersection, A, B, Where);
    };
    NodeId Pairs = Meet(Graph.apply(Op::Product, Set, Set, Where),
                        View.relation(Base::Loc));
    NodeId Needed = Meet(paths(Within, Where), Pairs);
    if (!Graph.isWithin(Set, Tag::Write) || !Graph.joins(Within, Ends))
      return Meet(Graph.order(Set, Needed, Where), Pairs);
    // These are just the orders that co gives the set, and co is chosen anyway.
    takeCoherence(Where);
    NodeId Order = Meet(View.relation(Base::Co), Pairs);
    if (Within != Ends)
      Result.Checks.push_back(
          {Check::Empty, Check::Axiom, false,
           Graph.apply(Op::Difference, Needed, Order, Where),
           "line " + std::to_string(Where.Line), Where});
    return Order;
  }

  void takeCoherence(const SourcePosition &Where) {
    if (std::exchange(HasCoherence, true))
      throw InputError(Where, "choosing a second coherence order is not "
                              "supported");
  }

  static Value require(Value Found, Value::Kind Wanted,
                       const SourcePosition &Where) {
    if (Found.What == Value::Either)
      Found.What = Wanted;
    if (!Found.isNode() || (Wanted != Value::Either && Found.What != Wanted))
      throw MeaningError(Where, "expected " + kindName(Wanted) + ", found " +
                                    kindName(Found.What));
    return Found;
  }

  Value operand(const Expr &E, Value::Kind Wanted) {
    return require(evaluate(E), Wanted, E.Where);
  }

  Value evaluate(const Expr &E) {
    auto Deeper = Limit.descend(E.Where);
    llvm::SaveAndRestore Inner(Names);
    switch (E.What) {
    case Expr::Name:
      return lookUp(E.Text, E.Where);
    case Expr::Nothing:
      return {Value::Either, Graph.leaf(Op::Empty)};
    case Expr::Everything:
      return {Value::Set, View.events()};
    case Expr::TagName:
      return lookUp("'" + E.Text, E.Where);
    case Expr::ExplicitSet:
      return Sets.make(evaluateOperands(E), E.Where);
    case Expr::If:
      return evaluateIf(E);
    case Expr::MatchTag:
      return evaluate(
          E.Operands[1 + chooseClause(E.Operands[0], E.Parameters)]);
    case Expr::MatchSet:
      return matchSet(E);
    case Expr::Operator:
      if (E.Text == "++")
        return addMembers(E);
      return E.Operands.size() == 1 ? evaluateUnary(E) : evaluateChain(E);
    case Expr::Apply:
      return apply(E);
    case Expr::Function:
      return {.What = Value::Function, .Code = &E, .Captured = Names};
    case Expr::Tuple:
      return {.What = Value::Tuple,
              .Items = &Tuples.emplace_back(evaluateOperands(E))};
    case Expr::Binding:
      break;
    case Expr::Let:
      define(E.Bindings);
      break;
    case Expr::LetRec:
      defineRecursively(E.Bindings, E.Where);
      break;
    case Expr::Try:
      try {
        llvm::SaveAndRestore InTry(Tries, Tries + 1);
        return evaluate(E.Operands[0]);
      } catch (const MeaningError &) {
        // Unwinding is slow enough to count for many steps.
        Limit.spend(E.Where, 1000);
      }
      break;
    }
    return evaluate(E.Operands.back());
  }

  std::vector<Value> evaluateOperands(const Expr &E) {
    std::vector<Value> Values;
    Values.reserve(E.Operands.size());
    for (const Expr &Each : E.Operands)
      Values.push_back(evaluate(Each));
    return Values;
  }

  Value evaluateIf(const Expr &E) {
    Value Left = evaluate(E.Operands[0]), Right = evaluate(E.Operands[1]);
    return evaluate(
        E.Operands[Sets.holds(E.Text, Left, Right, E.Where) ? 2 : 3]);
  }

  Value addMembers(const Expr &E) {
    std::vector<Value> Members = evaluateOperands(E);
    Value Set = Members.back();
    Members.pop_back();
    llvm::append_range(Members, Sets.members(Set, E.Operands.back().Where));
    return Sets.make(std::move(Members), E.Where);
  }

  Value matchSet(const Expr &E) {
    Value Set = evaluate(E.Operands[0]);
    if (Set.What == Value::EnumTag)
      throw MeaningError(E.Operands[0].Where, "expected a set, found a tag");
    std::vector<Value> Members = Sets.members(Set, E.Operands[0].Where);
    if (Members.empty())
      return evaluate(E.Operands[1]);
    if (Members.size() > 1 && !Sets.isKnown(Set, E.Where) && !isFold(E))
      throw InputError(
          E.Where,
          "only an execution tells the order of this set's members, and which "
          "are equal; the match must be a function f's whole body, and join "
          "each member to 'f rest' with '|', '&' or '++'");
    bind(E.Parameters[0], Sets.make({}, E.Where));
    bind(E.Parameters[1], Members[0]);
    Members.erase(Members.begin());
    bind(E.Parameters[2], Sets.make(std::move(Members), E.Where));
    return evaluate(E.Operands[2]);
  }

  bool isFold(const Expr &Match) {
    const Expr *Name = foldingFunction(Match, Limit);
    if (!Name)
      return false;
    // The only name bound since the function was entered is the set's.
    Value Callee = evaluate(*Name);
    return Callee.Code && Callee.Code->Operands.data() == &Match &&
           Callee.Captured == Names->Outer &&
           Names->Name == Match.Operands[0].Text;
  }

  Value apply(const Expr &E) {
    Value Callee = evaluate(E.Operands[0]);
    if (Callee.What == Value::Unsupported)
      throw InputError(E.Where, "'" + Callee.Name.str() +
                                    "' is not supported: it needs the events "
                                    "of an execution one by one");
    if (Callee.Operator == Op::Diamond)
      return diamond(E.Operands[1]);
    if (Callee.Operator == Op::Order)
      return orders(Callee.Name, E.Operands[1]);
    if (Callee.What == Value::BuiltIn) {
      NodeId Of = operand(E.Operands[1], Value::Relation).Id;
      return {Value::Set, Graph.apply(Callee.Operator, Of, Of, E.Where)};
    }
    if (Callee.What != Value::Function)
      throw MeaningError(E.Operands[1].Where,
                         "what stands before this is not a function: is an "
                         "operator missing, or a keyword misspelt?");
    Value Argument = evaluate(E.Operands[1]);
    llvm::SaveAndRestore InCall(Calls, Calls + 1);
    Names = Callee.Captured;
    bindAll(Callee.Code->Parameters, Argument, E.Where);
    return evaluate(Callee.Code->Operands[0]);
  }

  Value orders(llvm::StringRef Function, const Expr &Arguments) {
    Value Found = evaluate(Arguments);
    size_t Count = Function == "linearisations" ? 2 : 3;
    if (Found.What != Value::Tuple || Found.Items->size() != Count)
      throw MeaningError(Arguments.Where,
                         "expected " + std::to_string(Count) + " values here");
    for (auto [Index, Each] : llvm::enumerate(*Found.Items))
      require(Each, Index == 0 ? Value::Set : Value::Relation, Arguments.Where);
    Found.What = Value::Orders;
    return Found;
  }

  Value diamond(const Expr &Arguments) {
    if (Arguments.What != Expr::Tuple || Arguments.Operands.size() != 3)
      throw MeaningError(Arguments.Where, "'diamond' takes three relations");
    std::vector<NodeId> Ids;
    for (const Expr &Each : Arguments.Operands)
      Ids.push_back(operand(Each, Value::Relation).Id);
    NodeId Sides = Graph.apply(Op::Union, Ids[0], Ids[2], Arguments.Where);
    return {Value::Relation,
            Graph.apply(Op::Diamond, Sides, Ids[1], Arguments.Where)};
  }

  Value evaluateUnary(const Expr &E) {
    auto Make = [&](Op What, NodeId A, NodeId B) {
      return Graph.apply(What, A, B, E.Where);
    };
    NodeId Events = View.events();
    if (E.Text == "[")
      return {Value::Relation, operand(E.Operands[0], Value::Set).Id};
    if (E.Text == "~") {
      Value Of = operand(E.Operands[0], Value::Either);
      if (Of.What == Value::Set)
        return {Value::Set, Make(Op::Difference, Events, Of.Id)};
      return {Value::Relation,
              Make(Op::Difference, Make(Op::Product, Events, Events), Of.Id)};
    }
    NodeId Id = operand(E.Operands[0], Value::Relation).Id;
    if (E.Text == "^-1")
      Id = Make(Op::Inverse, Id, Id);
    if (E.Text == "+" || E.Text == "*")
      Id = Make(Op::Closure, Id, Id);
    if (E.Text == "?" || E.Text == "*")
      Id = Make(Op::Union, Events, Id);
    return {Value::Relation, Id};
  }

  Value evaluateChain(const Expr &E) {
    Op What = llvm::StringSwitch<Op>(E.Text)
                  .Case("|", Op::Union)
                  .Case("&", Op::Intersection)
                  .Case("\\", Op::Difference)
                  .Case(";", Op::Sequence)
                  .Default(Op::Product);
    bool Joins = What != Op::Sequence && What != Op::Product;
    Value Chain =
        Joins ? evaluate(E.Operands[0])
              : operand(E.Operands[0],
                        What == Op::Sequence ? Value::Relation : Value::Set);
    auto IsExplicit = [](const Value &V) {
      return V.What == Value::ExplicitSet || V.What == Value::EnumTag;
    };
    for (const Expr &Each : llvm::drop_begin(E.Operands)) {
      Value Next = evaluate(Each);
      if (Joins && (IsExplicit(Chain) || IsExplicit(Next))) {
        Chain = Sets.combine(What, Chain, Next, E.Where);
        continue;
      }
      Chain = require(Chain, Value::Either, E.Operands[0].Where);
      Next = require(Next, Chain.What, Each.Where);
      Chain = {Next.What, Graph.apply(What, Chain.Id, Next.Id, E.Where)};
    }
    if (What == Op::Product)
      Chain.What = Value::Relation;
    return Chain;
  }

  Model &Result;
  GraphBuilder &Graph;
  EventView View;
  const Architecture *Alone;
  const std::vector<SetName> CommonSets = commonSetNames(),
                             OwnSets = setNamesOf(Alone);
  // Deques, because values point into these.
  std::deque<File> Files;
  std::deque<Scope> Scopes;
  std::deque<std::vector<Value>> Tuples;

  const Scope *Names = nullptr, *Predefined = nullptr;
  const ModelFile *CurrentFile = nullptr;
  std::vector<std::string> OpenIncludes;
  std::set<std::pair<bool, std::string>> Included;
  std::string CallName;
  bool HasCoherence = false, HintsAtFusion = false;
  Budget Limit;
  ExplicitSets Sets{Graph, Limit};
  unsigned Calls = 0, Tries = 0;
};
} // namespace

/// The view must be settled before the first definition, hence a trial run.
static bool needsFusedEvents(const ModelFile &Main) {
  Model Scratch;
  GraphBuilder Graph(Scratch);
  Elaborator Trial(Scratch, Graph,
                   {Graph, EventView::None, Main.Source.position(0)}, nullptr);
  Trial.runMain(Main);
  return Trial.needsFusedEvents();
}

void cat::elaborate(const ModelFile &Main, const Architecture *For,
                    Model &Result, GraphBuilder &Graph) {
  SourcePosition Top = Main.Source.position(0);
  const Architecture *Alone =
      aloneFor(parseFile(Main.Source).Title, For,
               Main.Shipped ? "" : Main.Source.name(), Top);
  EventView::Fusion Fused = EventView::None;
  if (Alone && Alone->RmwIsOneEvent)
    Fused = EventView::Swaps;
  else if (!Alone && !Main.Shipped && needsFusedEvents(Main))
    Fused = EventView::PairsOfC;
  Result.ExpectsHerdC |= Fused == EventView::PairsOfC;
  Elaborator(Result, Graph, {Graph, Fused, Top}, Alone).runMain(Main);
}
