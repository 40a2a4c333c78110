#include "proof/Automaton.h"

#include "proof/Forms.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::proof;
using cat::NodeId;
using cat::Op;

static const std::map<std::string, Fact> FactNames = {
    {"po", Fact::Po},
    {"rf", Fact::Rf},
    {"onward", Fact::Onward},
    {"rmw", Fact::Rmw},
    {"addr", Fact::Addr},
    {"data", Fact::Data},
    {"ctrl", Fact::Ctrl},
    {"marked", Fact::Marked},
    {"from-home", Fact::FromHome},
    {"to-home", Fact::ToHome},
    {"int", Fact::SameThread},
    {"loc", Fact::Loc},
    {"row", Fact::SameRow},
    {"block", Fact::Block},
    {"has-write", Fact::HasWrite}};

Automaton::Automaton(const cat::Model &Target, const Alphabet &Letters,
                     const Theory &Using)
    : M(Target), Letters(Letters), Kinds(M, Letters, Using, Side::Target),
      T(Letters.Sites.size()), Events(Letters.events(Side::Target)) {
  Rules = {{"any", T.edge({})},
           {"R", T.test(Letters.tagged(Tag::Read))},
           {"W", T.test(Letters.tagged(Tag::Write))},
           {"Subscribes", T.test(Letters.sitesWhere([&](const Site &Each) {
              const Piece *Of =
                  Each.Piece < 0 ? nullptr : &Letters.Pieces[Each.Piece];
              return Of && Of->Code && Of->Code->Id == RowId::Subscribe &&
                     Of->LastRead == Each.Index;
            }))},
           {"M", T.test(Letters.accesses())}};
  for (const auto &[Name, Each] : FactNames)
    Rules[Name] = T.edge(yes(Each));
  for (const Rule &Each : Using.Rules) {
    cat::File Parsed = cat::parseFile({Each.Defines, "empty " + Each.Walk});
    TermId New = walksOf(Parsed.Statements.at(0).Operands.at(0));
    Rules[Each.Defines] = T.either(rule(Each.Defines), New);
  }
  Forbidden.push_back(rule("Impossible"));
  for (const cat::Check &Each : M.Checks)
    if (Each.Is == cat::Check::Axiom && !Each.Negated)
      addAxiom(Each);
}

TermId Automaton::rule(const std::string &Name) const {
  auto Entry = Rules.find(Name);
  return Entry == Rules.end() ? Terms::Nothing : Entry->second;
}

TermId Automaton::walksOf(const cat::Expr &Text) {
  if (Text.What == cat::Expr::Name)
    return rule(Text.Text);
  const std::string &Is = Text.Text;
  TermId Result = walksOf(Text.Operands.at(0));
  for (const cat::Expr &Next : llvm::drop_begin(Text.Operands))
    Result = Is == "|"   ? T.either(Result, walksOf(Next))
             : Is == ";" ? T.then(Result, walksOf(Next))
             : Is == "&" ? T.both(Result, walksOf(Next))
                         : T.both(Result, T.edge(no(FactNames.at(Next.Text))));
  return Is == "*"     ? T.star(Result)
         : Is == "+"   ? T.plus(Result)
         : Is == "?"   ? T.either(Terms::Stay, Result)
         : Is == "^-1" ? T.reversed(Result)
                       : Result;
}

TermId Automaton::given(Base Relation, bool Holds) {
  static const std::map<Base, std::pair<const char *, const char *>> Names = {
      {Base::Po, {"Po", "NotPo"}},
      {Base::Loc, {"Loc", "NotLoc"}},
      {Base::Int, {"Int", "NotInt"}},
      {Base::Rf, {"Rf", ""}},
      {Base::Co, {"Co", ""}},
      {Base::Fr, {"Fr", ""}},
      {Base::Rmw, {"Rmw", "NotRmw"}},
      {Base::Addr, {"Addr", ""}},
      {Base::Data, {"Data", ""}},
      {Base::Ctrl, {"Ctrl", ""}},
      {Base::Stxn, {"Block", "NotBlock"}}};
  auto Entry = Names.find(Relation);
  if (Entry == Names.end())
    return Terms::Nothing;
  if (!Holds)
    return rule(Entry->second.second);
  PairSet Ends = meaningOf(Relation, Letters, Side::Target).Pairs;
  return T.then(T.test(Ends.From),
                T.then(rule(Entry->second.first), T.test(Ends.To)));
}

TermId Automaton::surelyIn(NodeId Id, unsigned Depth) {
  if (auto Entry = Inside.find({Id, Depth}); Entry != Inside.end())
    return Entry->second;
  TermId Found = findSurelyIn(Id, Depth);
  return Inside[{Id, Depth}] = Found;
}

TermId Automaton::findSurelyIn(NodeId Id, unsigned Depth) {
  const cat::Node &N = M.Nodes[Id];
  if (Kinds.isSet(Id))
    return T.test(Kinds.surelyIn(Id));
  auto Of = [&](NodeId Operand) { return surelyIn(Operand, Depth); };
  switch (N.What) {
  case Op::Given:
    return given(Base(N.A), true);
  case Op::Variable:
    return Depth == 0 ? Terms::Nothing
                      : surelyIn(M.Recursions[N.A].Bodies[N.B], Depth - 1);
  case Op::Union:
    return T.either(Of(N.A), Of(N.B));
  case Op::Intersection:
    return T.both(Of(N.A), Of(N.B));
  case Op::Difference:
    // This needs no product.
    if (isWithout(M, Id, Base::Po, Base::Stxn))
      return T.then(T.test(Events), T.then(rule("Leaves"), T.test(Events)));
    return T.both(Of(N.A), surelyOutside(N.B));
  case Op::Sequence:
    if (std::optional<NodeId> Step = asStar(M, N.B);
        Step && Depth == RecursionDepth)
      return T.then(withLiftsAfter(N.A, *Step), Of(N.B));
    return T.then(Of(N.A), Of(N.B));
  case Op::Product:
    return T.anyWalk(Kinds.surelyIn(N.A), Kinds.surelyIn(N.B));
  case Op::Inverse:
    return T.reversed(Of(N.A));
  case Op::Closure: {
    TermId Step = Depth == RecursionDepth ? withLiftsAfter(N.A, N.A) : Of(N.A);
    if (listsExternal(M, N.A, Base::Co) && listsExternal(M, N.A, Base::Fr))
      Step = T.either(Step, rule("Outward"));
    return T.plus(Step);
  }
  default:
    return Terms::Nothing;
  }
}

TermId Automaton::surelyOutside(NodeId Id) {
  if (auto Entry = Outside.find(Id); Entry != Outside.end())
    return Entry->second;
  SiteSet All(Events.size(), true);
  TermId ByKinds = T.either(T.anyWalk(Events - Kinds.mayStart(Id), All),
                            T.anyWalk(All, Events - Kinds.mayEnd(Id)));
  // A recursion may lead back here, through two differences.
  Outside[Id] = ByKinds;
  TermId Found = T.either(ByKinds, findSurelyOutside(Id));
  return Outside[Id] = Found;
}

TermId Automaton::findSurelyOutside(NodeId Id) {
  const cat::Node &N = M.Nodes[Id];
  if (Kinds.isSet(Id))
    return rule("NotSame");
  switch (N.What) {
  case Op::Given:
    return given(Base(N.A), false);
  case Op::Union:
    return T.both(surelyOutside(N.A), surelyOutside(N.B));
  case Op::Intersection:
    return T.either(surelyOutside(N.A), surelyOutside(N.B));
  case Op::Difference:
    return T.either(surelyOutside(N.A), surelyIn(N.B));
  case Op::Inverse:
    return T.reversed(surelyOutside(N.A));
  case Op::Sequence:
    if (Kinds.isSet(N.A) || Kinds.isSet(N.B))
      return surelyOutside(Kinds.isSet(N.A) ? N.B : N.A);
    return passesWrite(M, Kinds, Id, Letters.tagged(Tag::Write))
               ? rule("Unwritten")
               : Terms::Nothing;
  default:
    return Terms::Nothing;
  }
}

/// The ends are in the node or in the transitive relation \p Lifted. So
/// "r \ Lifted" is just r, and needs no product.
TermId Automaton::surelyInOr(NodeId Id, NodeId Lifted) {
  if (auto Entry = InsideOr.find({Id, Lifted}); Entry != InsideOr.end())
    return Entry->second;
  const cat::Node &N = M.Nodes[Id];
  TermId Found = surelyIn(Id);
  if (N.What == Op::Union)
    Found = T.either(surelyInOr(N.A, Lifted), surelyInOr(N.B, Lifted));
  else if (N.What == Op::Difference && N.B == Lifted)
    Found = surelyInOr(N.A, Lifted);
  else if (auto Form = asLift(M, Kinds, Id); Form && Form->Classes == Lifted)
    Found =
        T.then(surelyIn(Form->Around),
               T.then(surelyInOr(Form->Inner, Lifted), surelyIn(Form->Around)));
  return InsideOr[{Id, Lifted}] = Found;
}

/// Walks in a part of the node that absorbs a later step in \p Classes.
TermId Automaton::absorbing(NodeId Id, NodeId Classes) {
  if (auto Entry = Absorbing.find({Id, Classes}); Entry != Absorbing.end())
    return Entry->second;
  const cat::Node &N = M.Nodes[Id];
  TermId Found = Terms::Nothing;
  if (absorbs(M, Kinds, Id, Classes))
    Found = surelyIn(Id);
  else if (N.What == Op::Union)
    Found = T.either(absorbing(N.A, Classes), absorbing(N.B, Classes));
  else if (N.What == Op::Sequence)
    Found = T.either(T.then(surelyIn(N.A), absorbing(N.B, Classes)),
                     Kinds.surelyIn(N.B) == Events ? absorbing(N.A, Classes)
                                                   : Terms::Nothing);
  return Absorbing[{Id, Classes}] = Found;
}

/// Walks in "Id; Step*". After what absorbs it, a lifted step need not be known
/// to leave its class.
TermId Automaton::withLiftsAfter(NodeId Id, NodeId Step) {
  TermId Found = surelyIn(Id);
  for (NodeId Each : alternativesOf(M, Step))
    if (auto Form = asLift(M, Kinds, Each);
        Form && Form->Around == Form->Classes)
      Found = T.either(Found, T.then(absorbing(Id, Form->Classes),
                                     T.plus(surelyInOr(Each, Form->Classes))));
  return Found;
}

/// A lifted relation absorbs steps within its classes, so only one step of a
/// cycle need be known to leave one.
TermId Automaton::cycleOf(NodeId Id) {
  std::optional<Lift> Form = asLift(M, Kinds, Id);
  if (!Form)
    return T.plus(surelyIn(Id));
  NodeId Step = Form->Around == Form->Classes ? Id : Form->Inner;
  return T.then(surelyIn(Step), T.star(T.either(surelyInOr(Step, Form->Classes),
                                                surelyIn(Form->Classes))));
}

void Automaton::addAxiom(const cat::Check &Axiom) {
  if (Axiom.What == cat::Check::Acyclic)
    return Forbidden.push_back(cycleOf(Axiom.Subject));
  if (Axiom.What == cat::Check::Irreflexive)
    return Forbidden.push_back(surelyIn(Axiom.Subject));
  TermId Closes = T.then(surelyIn(Axiom.Subject), T.star(rule("any")));
  if (const cat::Node &N = M.Nodes[Axiom.Subject]; N.What == Op::Intersection) {
    TermId Around = T.then(surelyIn(N.B), T.reversed(surelyIn(N.A)));
    Closes = T.either(Closes, T.either(Around, T.reversed(Around)));
  }
  Forbidden.push_back(Closes);
}

llvm::ArrayRef<TermId> Automaton::after(State Now, const Letter &One,
                                        bool Restarts) {
  if (Restarts && !T.mayEnd(Now.Rest, One.From))
    return {};
  return T.after(Restarts ? Forbidden[Now.Axiom] : Now.Rest, One.From,
                 One.Known, One.To);
}
