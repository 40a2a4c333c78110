#include "cat/Lexer.h"
#include "cat/Syntax.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace tmlower;
using namespace tmlower::cat;

namespace {
constexpr unsigned MaxNesting = 500;

/// Loosest first.
constexpr const char *BinaryOperators[] = {"|", "++", ";", "\\", "&"};

class Parser {
public:
  explicit Parser(const SourceText &Source)
      : Source(Source), Tokens(tokenize(Source)) {}

  File parse() {
    File Result;
    if (peek().What == Token::Name)
      Result.Title.push_back(take().Text);
    if (peek().What == Token::Name || peek().What == Token::String)
      Result.Title.push_back(take().Text);
    accept("catdep");
    while (peek().What != Token::End)
      parseStatement(Result.Statements);
    return Result;
  }

private:
  const Token &peek(size_t Ahead = 0) const {
    return Tokens[std::min(Next + Ahead, Tokens.size() - 1)];
  }
  const Token &take() { return Tokens[std::min(Next++, Tokens.size() - 1)]; }
  SourcePosition here() const { return Source.position(peek().Offset); }

  bool at(const char *Text, size_t Ahead = 0) const {
    const Token &T = peek(Ahead);
    return (T.What == Token::Keyword || T.What == Token::Symbol) &&
           T.Text == Text;
  }
  /// Outside a condition, "subset" is a name like any other.
  bool atSubset(size_t Ahead = 0) const {
    return peek(Ahead).What == Token::Name && peek(Ahead).Text == "subset";
  }
  bool accept(const char *Text) {
    bool Found = at(Text);
    Next += Found;
    return Found;
  }

  [[noreturn]] void expected(const std::string &What) const {
    static constexpr const char *Unsupported[] = {"instructions", "default",
                                                  "debug", "when"};
    if (llvm::any_of(Unsupported, [&](const char *Text) { return at(Text); }))
      throw InputError(here(), "'" + peek().Text + "' is not supported");
    std::string Found =
        peek().What == Token::End ? peek().Text : "'" + peek().Text + "'";
    throw InputError(here(), "expected " + What + ", found " + Found);
  }
  void expect(const char *Text) {
    if (!accept(Text))
      expected("'" + std::string(Text) + "'");
  }
  std::string expectText(Token::Kind Kind, const char *What) {
    if (peek().What != Kind)
      expected(What);
    return take().Text;
  }
  std::string expectName() { return expectText(Token::Name, "a name"); }
  std::string expectTag() { return expectText(Token::TagName, "a tag"); }
  std::string expectPattern() { return accept("_") ? "_" : expectName(); }

  /// Chains of operators count too, since they nest the tree as deeply.
  void deepen() {
    if (++Depth > MaxNesting)
      throw InputError(here(), "nesting is over the limit of " +
                                   std::to_string(MaxNesting));
  }

  void parseStatement(std::vector<Statement> &Into) {
    llvm::SaveAndRestore Saved(Depth);
    deepen();
    Statement S{Statement::Let, here()};
    if (accept("show") || accept("unshow")) {
      parseExpr();
      if (accept("as"))
        expectName();
      return;
    }
    if (accept("if"))
      return parseConditional(Into);
    if (accept("let")) {
      S.What = accept("rec") ? Statement::LetRec : Statement::Let;
      S.Bindings = parseBindings();
      accept("in");
    } else if (accept("include")) {
      S.What = Statement::Include;
      S.Name = expectText(Token::String, "a file name in quotes");
    } else if (accept("procedure")) {
      S.What = accept("rec") ? Statement::ProcedureRec : Statement::Procedure;
      S.Name = expectName();
      S.Parameters = parseParameters();
      expect("=");
      while (!accept("end"))
        parseStatement(S.Body);
    } else if (accept("call")) {
      S.What = Statement::Call;
      S.Name = expectName();
      S.Operands.push_back(parseAtom());
      if (accept("as"))
        S.Checked.Name = expectName();
    } else if (accept("with")) {
      S.What = Statement::With;
      S.Name = expectName();
      expect("from");
      S.Operands.push_back(parseExpr());
    } else if (accept("enum")) {
      parseEnum(S);
    } else if (accept("forall")) {
      parseForAll(S);
    } else if (accept("match")) {
      parseMatch(S);
    } else {
      parseTest(S);
    }
    Into.push_back(std::move(S));
  }

  void parseEnum(Statement &S) {
    S.What = Statement::Enum;
    S.Name = expectName();
    expect("=");
    accept("||");
    do
      S.Parameters.push_back(expectTag());
    while (accept("||"));
  }

  void parseForAll(Statement &S) {
    S.What = Statement::ForAll;
    S.Name = expectName();
    expect("in");
    S.Operands.push_back(parseExpr());
    expect("do");
    while (!accept("end"))
      parseStatement(S.Body);
  }

  /// Returns the tag of each clause. \p ParseBody reads what follows its arrow.
  std::vector<std::string> parseClauses(llvm::function_ref<void()> ParseBody) {
    std::vector<std::string> Tags;
    do {
      Tags.push_back(accept("_") ? "_" : expectTag());
      expect("->");
      ParseBody();
    } while (Tags.back() != "_" && accept("||"));
    expect("end");
    return Tags;
  }

  Expr parseMatched() {
    Expr Subject = parseExpr();
    expect("with");
    accept("||");
    return Subject;
  }

  void parseMatch(Statement &S) {
    S.What = Statement::Match;
    S.Operands.push_back(parseMatched());
    S.Parameters = parseClauses([&] {
      S.Body.push_back({Statement::Clause, here()});
      while (!at("||") && !at("end"))
        parseStatement(S.Body.back().Body);
    });
  }

  void parseMatch(Expr &E) {
    E.Operands.push_back(parseMatched());
    if (peek().What == Token::TagName || (at("_") && at("->", 1))) {
      E.What = Expr::MatchTag;
      E.Parameters = parseClauses([&] { E.Operands.push_back(parseExpr()); });
      return;
    }
    E.What = Expr::MatchSet;
    bool EmptyFirst = at("{");
    parseSetClause(E, EmptyFirst);
    expect("||");
    parseSetClause(E, !EmptyFirst);
    expect("end");
    if (!EmptyFirst)
      std::swap(E.Operands[1], E.Operands[2]);
  }

  void parseSetClause(Expr &Match, bool ForEmpty) {
    if (ForEmpty) {
      expect("{");
      expect("}");
    } else {
      Match.Parameters = {"_", expectPattern()};
      if (accept("|"))
        Match.Parameters = {Match.Parameters[1], expectPattern()};
      expect("++");
      Match.Parameters.push_back(expectPattern());
    }
    expect("->");
    Match.Operands.push_back(parseExpr());
  }

  void parseTest(Statement &S) {
    S.What = Statement::Test;
    Check &C = S.Checked;
    C.Where = S.Where;
    C.Is = accept("flag")               ? Check::Flag
           : accept("assert")           ? Check::Assertion
           : accept("undefined_unless") ? Check::Requirement
                                        : Check::Axiom;
    C.Negated = accept("~");
    if (accept("acyclic"))
      C.What = Check::Acyclic;
    else if (accept("irreflexive"))
      C.What = Check::Irreflexive;
    else if (accept("empty"))
      C.What = Check::Empty;
    else if (peek().What == Token::Name)
      throw InputError(here(), unknownName("statement", peek().Text,
                                           {"let", "include", "acyclic", "flag",
                                            "irreflexive", "empty", "show",
                                            "assert", "undefined_unless"}));
    else
      expected("a statement");
    S.Operands.push_back(parseExpr());
    if (accept("as"))
      C.Name = expectName();
  }

  void parseConditional(std::vector<Statement> &Into) {
    bool Taken = parseVariant();
    std::vector<Statement> Dropped;
    while (!at("else") && !at("end"))
      parseStatement(Taken ? Into : Dropped);
    if (accept("else"))
      while (!at("end"))
        parseStatement(Taken ? Dropped : Into);
    expect("end");
  }

  bool startsVariant() const {
    size_t Ahead = 0;
    while (at("(", Ahead))
      ++Ahead;
    const Token &First = peek(Ahead);
    return First.What == Token::String || at("variant", Ahead) ||
           (First.What == Token::Name && First.Text == "not");
  }

  void parseComparison(Expr &If) {
    If.What = Expr::If;
    {
      llvm::SaveAndRestore Saved(InCondition, true);
      If.Operands.push_back(parseExpr());
    }
    if (!at("=") && !at("in") && !atSubset())
      expected("'=', 'in' or 'subset'");
    If.Text = take().Text;
    If.Operands.push_back(parseExpr());
    for (const char *Keyword : {"then", "else"}) {
      expect(Keyword);
      If.Operands.push_back(parseExpr());
    }
  }

  bool parseVariant() {
    bool Any = false;
    do {
      bool All = true;
      do
        All &= parseSimpleVariant();
      while (accept("&&"));
      Any |= All;
    } while (accept("||"));
    return Any;
  }

  bool parseSimpleVariant() {
    llvm::SaveAndRestore Saved(Depth);
    deepen();
    if (peek().What == Token::Name && peek().Text == "not") {
      take();
      return !parseSimpleVariant();
    }
    if (accept("(")) {
      bool Value = parseVariant();
      expect(")");
      return Value;
    }
    accept("variant");
    expectText(Token::String, "a variant's name in quotes (no other condition "
                              "is supported)");
    return false;
  }

  std::vector<std::string> parseParameters() {
    bool Bracketed = accept("(");
    std::vector<std::string> Names;
    if (!Bracketed || !at(")"))
      do
        Names.push_back(expectPattern());
      while (accept(","));
    if (Bracketed)
      expect(")");
    return Names;
  }

  Expr parseFunction(const char *Separator) {
    Expr Function{Expr::Function, here()};
    Function.Parameters = parseParameters();
    expect(Separator);
    Function.Operands.push_back(parseExpr());
    return Function;
  }

  std::vector<Expr> parseBindings() {
    std::vector<Expr> Bindings;
    do {
      Expr &New = Bindings.emplace_back(Expr{Expr::Binding, here()});
      New.Parameters = parseParameters();
      bool IsFunction = New.Parameters.size() == 1 &&
                        (at("(") || at("_") || peek().What == Token::Name);
      if (!IsFunction)
        expect("=");
      New.Operands.push_back(IsFunction ? parseFunction("=") : parseExpr());
    } while (accept("and"));
    return Bindings;
  }

  Expr parseExpr() {
    llvm::SaveAndRestore Saved(Depth);
    deepen();
    Expr E{Expr::Tuple, here()};
    if (accept("fun"))
      return parseFunction("->");
    if (accept("let")) {
      E.What = accept("rec") ? Expr::LetRec : Expr::Let;
      E.Bindings = parseBindings();
      expect("in");
      E.Operands.push_back(parseExpr());
      return E;
    }
    if (accept("try")) {
      E.What = Expr::Try;
      E.Operands.push_back(parseExpr());
      expect("with");
      E.Operands.push_back(parseExpr());
      return E;
    }
    if (accept("match")) {
      parseMatch(E);
      return E;
    }
    if (accept("if")) {
      if (!startsVariant()) {
        parseComparison(E);
        return E;
      }
      bool Taken = parseVariant();
      expect("then");
      Expr Then = parseExpr();
      expect("else");
      Expr Else = parseExpr();
      return Taken ? Then : Else;
    }
    do
      E.Operands.push_back(parseBinary(0));
    while (accept(","));
    if (E.Operands.size() == 1)
      return std::move(E.Operands[0]);
    return E;
  }

  Expr parseBinary(unsigned Level) {
    if (Level == std::size(BinaryOperators))
      return parseUnary();
    Expr First = parseBinary(Level + 1);
    if (!at(BinaryOperators[Level]))
      return First;
    Expr Chain{Expr::Operator, here(), BinaryOperators[Level]};
    Chain.Operands.push_back(std::move(First));
    while (accept(BinaryOperators[Level]))
      Chain.Operands.push_back(parseBinary(Level + 1));
    return Chain;
  }

  bool startsAtom(size_t Ahead) const {
    if (InCondition && atSubset(Ahead))
      return false;
    return peek(Ahead).What == Token::Name ||
           peek(Ahead).What == Token::TagName || at("(", Ahead) ||
           at("[", Ahead) || at("{", Ahead) || at("_", Ahead) ||
           at("0", Ahead) || at("begin", Ahead);
  }

  Expr parseUnary() {
    llvm::SaveAndRestore Saved(Depth);
    Expr Operand = parseComplement();
    while (at("*") || at("+") || at("?") || at("^-1")) {
      deepen();
      Expr Outer{Expr::Operator, here(), take().Text};
      Outer.Operands.push_back(std::move(Operand));
      // "r* ~empty s" starts a new statement; "A * ~B" does not.
      if (Outer.Text == "*" &&
          (startsAtom(0) || (at("~") && (startsAtom(1) || at("~", 1)))))
        Outer.Operands.push_back(parseComplement());
      Operand = std::move(Outer);
    }
    return Operand;
  }

  Expr parseComplement() {
    llvm::SaveAndRestore Saved(Depth);
    deepen();
    if (at("~")) {
      Expr Outer{Expr::Operator, here(), take().Text};
      Outer.Operands.push_back(parseComplement());
      return Outer;
    }
    Expr Result = parseAtom();
    while ((Result.What == Expr::Name || Result.What == Expr::Apply) &&
           startsAtom(0)) {
      deepen();
      Expr Call{Expr::Apply, Result.Where};
      Call.Operands.push_back(std::move(Result));
      Call.Operands.push_back(parseAtom());
      Result = std::move(Call);
    }
    return Result;
  }

  Expr parseAtom() {
    SourcePosition Where = here();
    if (peek().What == Token::Name)
      return {Expr::Name, Where, take().Text};
    if (accept("0"))
      return {Expr::Nothing, Where};
    if (accept("_"))
      return {Expr::Everything, Where};
    if (peek().What == Token::TagName)
      return {Expr::TagName, Where, take().Text};
    if (accept("{")) {
      if (accept("}"))
        return {Expr::Nothing, Where};
      llvm::SaveAndRestore Saved(Depth);
      deepen();
      Expr Set{Expr::ExplicitSet, Where};
      do
        Set.Operands.push_back(parseBinary(0));
      while (accept(","));
      expect("}");
      return Set;
    }
    if (accept("[")) {
      Expr Identity{Expr::Operator, Where, "["};
      Identity.Operands.push_back(parseExpr());
      expect("]");
      return Identity;
    }
    const char *Close = accept("(") ? ")" : accept("begin") ? "end" : nullptr;
    if (!Close)
      expected("an expression");
    Expr Inner = at(Close) ? Expr{Expr::Tuple, Where} : parseExpr();
    expect(Close);
    return Inner;
  }

  const SourceText &Source;
  std::vector<Token> Tokens;
  size_t Next = 0;
  unsigned Depth = 0;
  bool InCondition = false;
};
} // namespace

File cat::parseFile(const SourceText &Source) { return Parser(Source).parse(); }
