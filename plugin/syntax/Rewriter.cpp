#include "plugin/syntax/Rewriter.h"

#include "compat/Clang.h"
#include "runtime/Abi.h"

#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace clang;

static constexpr char TxException[] =
    "template < class _Tp > class tx_exception : public runtime_error { _Tp "
    "_M_value ; public : "
    "explicit tx_exception ( _Tp __v ) : runtime_error ( \"tx_exception\" ) , "
    "_M_value ( __v ) { } "
    "tx_exception ( _Tp __v , const char * __w ) : runtime_error ( __w ) , "
    "_M_value ( __v ) { } "
    "tx_exception ( _Tp __v , const string & __w ) : runtime_error ( __w ) , "
    "_M_value ( __v ) { } "
    "_Tp get ( ) const { return _M_value ; } } ;";

Rewriter::Rewriter(Preprocessor &PP, std::function<void()> OnFirstUse)
    : PP(PP), OnFirstUse(std::move(OnFirstUse)) {
  const std::pair<const char *, Word> Spellings[] = {
      {"atomic", Word::Atomic},
      {"synchronized", Word::Synchronized},
      {"atomic_noexcept", Word::Noexcept},
      {"atomic_commit", Word::Commit},
      {"atomic_cancel", Word::Cancelling},
      {"__transaction_atomic", Word::GnuAtomic},
      {"__transaction_relaxed", Word::GnuRelaxed},
      {"__transaction_cancel", Word::Cancel},
      {"__transaction_retry", Word::Retry},
      {"transaction_safe", Word::Qualifier},
      {"transaction_safe_dynamic", Word::Qualifier},
      {"gnu", Word::Gnu},
      {"__gnu__", Word::Gnu},
      {"underflow_error", Word::LastStdException}};
  for (auto [Name, Meaning] : Spellings)
    Words[PP.getIdentifierInfo(Name)] = Meaning;
}

Rewriter::Word Rewriter::wordOf(const Token &T) const {
  return T.is(tok::identifier) ? Words.lookup(T.getIdentifierInfo())
                               : Word::None;
}

void Rewriter::track(const Token &T) {
  Scopes.track(T.getKind());
  Level &Here = Levels.back();
  bool Starts = false;
  SourceLocation Closes = Here.ParametersEnd.value_or(T.getLocation());
  switch (T.getKind()) {
  case tok::l_brace:
    Here.InClassHead = false;
    Starts = true;
    [[fallthrough]];
  case tok::l_paren:
  case tok::l_square: {
    bool IsControlHead =
        T.is(tok::l_square)
            ? AtStatementStart
            : llvm::is_contained({tok::kw_if, tok::kw_while, tok::kw_for,
                                  tok::kw_switch, tok::kw_constexpr,
                                  tok::kw_co_await},
                                 Previous);
    Levels.push_back({T.getKind(), IsControlHead});
    if (llvm::is_contained(
            {tok::kw_noexcept, tok::kw_throw, tok::kw___attribute}, Previous) ||
        (T.is(tok::l_square) && ParametersEnd.isValid()))
      Levels.back().ParametersEnd = ParametersEnd;
    else if (T.is(tok::l_square) && Previous == tok::l_square)
      Levels.back().ParametersEnd = Levels.end()[-2].ParametersEnd;
    break;
  }
  case tok::r_brace:
  case tok::r_paren:
  case tok::r_square:
    Starts = T.is(tok::r_brace) || Here.IsControlHead;
    if (Levels.size() > 1)
      Levels.pop_back();
    break;
  case tok::semi:
    Here.InClassHead = Here.DeclaresLastException = false;
    Starts = true;
    break;
  case tok::kw_else:
  case tok::kw_do:
    Starts = true;
    break;
  case tok::kw_struct:
  case tok::kw_class:
  case tok::kw_union:
  case tok::kw_enum:
  case tok::kw_namespace:
    Here.InClassHead = true;
    break;
  case tok::kw_case:
    Here.InCase = true;
    break;
  case tok::question:
    ++Here.OpenConditionals;
    break;
  case tok::colon:
    if (Here.OpenConditionals > 0)
      --Here.OpenConditionals;
    else
      Starts = std::exchange(Here.InCase, false) ||
               Previous == tok::identifier || Previous == tok::kw_default;
    break;
  default:
    // A pragma stands between statements, and _Defer before one.
    Starts = T.isAnnotation() || compat::isDefer(T.getKind());
  }
  AtStatementStart = Starts;
  if (T.is(tok::r_paren) && !Starts)
    ParametersEnd = Closes;
  else if (!T.isOneOf(tok::kw_const, tok::kw_volatile, tok::amp, tok::ampamp,
                      tok::kw_noexcept, tok::kw_throw, tok::kw___attribute))
    ParametersEnd = {};
  Previous = T.getKind();
}

bool Rewriter::passes(const Token &Next) {
  Word Keyword = wordOf(Next);
  if ((Keyword == Word::Gnu ? isInTypeAttributes() : Keyword != Word::None) ||
      (Next.is(tok::semi) && Levels.back().DeclaresLastException))
    return false;
  track(Next);
  return true;
}

const Token &Rewriter::peek(size_t Ahead) {
  while (Pending.size() <= Ahead &&
         (Pending.empty() || Pending.back().isNot(tok::eof)))
    PP.Lex(Pending.emplace_back());
  return Pending[std::min(Ahead, Pending.size() - 1)];
}

/// Gives the end of the file if no bracket matches.
size_t Rewriter::matchingBracket(size_t Open) {
  for (size_t At = Open, Depth = 0;; ++At) {
    const Token &T = peek(At);
    Depth += T.isOneOf(tok::l_brace, tok::l_paren, tok::l_square);
    Depth -= T.isOneOf(tok::r_brace, tok::r_paren, tok::r_square);
    if (Depth == 0 || T.is(tok::eof))
      return At;
  }
}

void Rewriter::drop(size_t Count) {
  Pending.erase(Pending.begin(), Pending.begin() + Count);
}

void Rewriter::copyOne() {
  Token T = Pending.front();
  drop(1);
  Out.push_back(T);
  if (T.is(tok::semi) && Levels.back().DeclaresLastException) {
    // Each of these needs its own location, for the parser's annotations.
    for (Token Each : tokens(TxException, T.getLocation())) {
      if (!Each.isLiteral())
        Each.setLocation(PP.getSourceManager().createExpansionLoc(
            PP.getSourceManager().getSpellingLoc(T.getLocation()),
            T.getLocation(), T.getLocation(), 1));
      Out.push_back(Each);
    }
  }
  if (T.isOneOf(tok::r_brace, tok::r_paren, tok::r_square) &&
      Levels.back().Block)
    closeBlock(Levels.back());
  track(T);
}

std::vector<Token> Rewriter::rewrite(const Token &First) {
  Pending.push_back(First);
  while (!Pending.empty() || Out.empty()) {
    peek(0);
    step();
  }
  // Brackets that never closed: the parser will say so.
  for (Level &Each : Levels)
    Each.Block.reset();
  return std::exchange(Out, {});
}

void Rewriter::step() {
  Token First = Pending.front();
  switch (Word Keyword = wordOf(First)) {
  case Word::None:
    break;
  case Word::LastStdException:
    Levels.back().DeclaresLastException |=
        Levels.back().InClassHead && peek(1).is(tok::colon) &&
        PP.getSourceManager().isInSystemHeader(First.getLocation());
    break;
  case Word::Cancel:
    return rewriteCancel();
  case Word::Retry:
    return replaceKeyword("__tmlower_retry ( )", 1);
  case Word::Qualifier:
    if (dropsQualifier())
      return drop(1);
    break;
  case Word::Gnu:
    if (isInTypeAttributes() && dropsTypeAttribute())
      return drop(3);
    break;
  default:
    if (startsBlock(Keyword))
      return;
    if (Previous != tok::coloncolon &&
        !PP.getSourceManager().isInSystemHeader(First.getLocation()))
      UsedAsName.insert(First.getIdentifierInfo());
  }
  copyOne();
}

bool Rewriter::dropsQualifier() {
  if (ParametersEnd.isInvalid() || !PP.getLangOpts().CPlusPlus)
    return false;
  // libstdc++ says this of functions that the passes know by name. Ignoring it
  // leaves a file with no transactions as it was.
  SourceManager &Sources = PP.getSourceManager();
  if (Sources.isInSystemHeader(ParametersEnd) &&
      Sources.isMacroBodyExpansion(Pending.front().getLocation()) &&
      PP.getImmediateMacroName(Pending.front().getLocation())
          .starts_with("_GLIBCXX"))
    return true;
  OnFirstUse();
  Dropped.Names[ParametersEnd].push_back(
      Pending.front().getIdentifierInfo()->getName());
  return true;
}

/// Within a "[[" that follows parameters.
bool Rewriter::isInTypeAttributes() const {
  const Level &Here = Levels.back();
  return Here.Opener == tok::l_square && Here.ParametersEnd &&
         Levels.end()[-2].Opener == tok::l_square;
}

/// Clang offers a plugin no attribute that follows a function's parameters.
bool Rewriter::dropsTypeAttribute() {
  if (peek(1).isNot(tok::coloncolon) || peek(2).isNot(tok::identifier))
    return false;
  StringRef Name = peek(2).getIdentifierInfo()->getName().trim('_');
  if (!llvm::is_contained<StringRef>(
          {"transaction_safe", "transaction_callable", "transaction_pure",
           "transaction_unsafe", "transaction_may_cancel_outer"},
          Name) ||
      !peek(3).isOneOf(tok::comma, tok::r_square))
    return false;
  size_t End = 3;
  while (!peek(End).isOneOf(tok::r_square, tok::eof))
    ++End;
  // After a template's constraint, it starts a declaration instead.
  const Token &After = peek(End + 2);
  bool EndsDeclarator =
      After.isOneOf(tok::semi, tok::comma, tok::equal, tok::r_paren,
                    tok::l_brace, tok::arrow, tok::colon, tok::kw_try,
                    tok::kw_requires, tok::kw_asm) ||
      (After.is(tok::identifier) &&
       llvm::is_contained<StringRef>({"override", "final",
                                      "__transaction_atomic",
                                      "__transaction_relaxed"},
                                     After.getIdentifierInfo()->getName()));
  if (!EndsDeclarator)
    return false;
  OnFirstUse();
  Dropped.Names[*Levels.back().ParametersEnd].push_back(Name);
  return true;
}

/// Reads any attributes, and says whether 'outer' is among them.
bool Rewriter::parseOuter(size_t &At) {
  bool IsOuter = false;
  while (true) {
    size_t Open = At + peek(At).is(tok::kw___attribute);
    tok::TokenKind Bracket = Open == At ? tok::l_square : tok::l_paren;
    if (peek(Open).isNot(Bracket) || peek(Open + 1).isNot(Bracket))
      return IsOuter;
    size_t End = matchingBracket(Open + 1);
    for (size_t Next = Open + 2; Next < End; ++Next)
      IsOuter |= parseAttribute(Next, End);
    At = matchingBracket(Open);
    At += peek(At).isNot(tok::eof);
  }
}

/// Reads up to the next comma or \p End, and says whether that was 'outer'.
bool Rewriter::parseAttribute(size_t &At, size_t End) {
  SourceLocation Where = peek(At).getLocation();
  SmallVector<StringRef> Names;
  bool HasArguments = false;
  for (; At < End && peek(At).isNot(tok::comma); ++At)
    if (peek(At).isOneOf(tok::l_paren, tok::l_square, tok::l_brace)) {
      HasArguments = true;
      At = matchingBracket(At);
    } else if (!peek(At).isAnnotation() && peek(At).isNot(tok::kw_using) &&
               peek(At).getIdentifierInfo()) {
      Names.push_back(peek(At).getIdentifierInfo()->getName().trim('_'));
    }
  std::string Name = llvm::join(Names, "::");
  bool IsOuter = Name == "outer" || Name == "gnu::outer";
  if (IsOuter && HasArguments)
    error(Where, "'outer' takes no arguments");
  if (!IsOuter && !Name.empty())
    PP.Diag(Where, diag::warn_unknown_attribute_ignored) << "'" + Name + "'";
  return IsOuter;
}

/// Takes "<>" and "<ORDER>", and nothing that could be a template's arguments.
bool Rewriter::parseOrder(Header &Head) {
  std::string Text;
  size_t At = 2;
  for (;
       At < 9 && peek(At).isOneOf(tok::identifier, tok::coloncolon, tok::colon);
       ++At)
    if (peek(At).is(tok::identifier))
      Text += (Text.empty() ? "" : "_") +
              peek(At).getIdentifierInfo()->getName().str();
  StringRef Order = Text;
  Order.consume_front("std_");
  Order.consume_front("memory_order_");
  if (peek(At).isNot(tok::greater) ||
      !llvm::is_contained<StringRef>({"", "relaxed", "consume", "acquire",
                                      "release", "acq_rel", "seq_cst"},
                                     Order))
    return false;
  Head.Length = At + 1;
  if (Order == "relaxed" || Order == "release")
    Head.Flags |= abi::NoAcquire;
  if (Order == "relaxed" || Order == "acquire" || Order == "consume")
    Head.Flags |= abi::NoRelease;
  return true;
}

std::optional<Rewriter::Header> Rewriter::parseHeader(Word Keyword) {
  Header Head;
  Head.Where = peek(0).getLocation();
  Head.StartsLine = peek(0).isAtStartOfLine();
  Head.MayCapture = Scopes.mayCapture();
  Head.Flags = Keyword == Word::Synchronized || Keyword == Word::GnuRelaxed
                   ? abi::Synchronized
               : Keyword == Word::Atomic || Keyword == Word::Noexcept
                   ? abi::AbortsOnException
               : Keyword == Word::Cancelling ? abi::CancelsOnException
                                             : 0;
  if (Keyword == Word::GnuAtomic || Keyword == Word::GnuRelaxed) {
    if (parseOuter(Head.Length))
      Head.Flags |= abi::Outer;
    if (peek(Head.Length).is(tok::kw_noexcept)) {
      size_t Open = ++Head.Length,
             Close = peek(Open).is(tok::l_paren) ? matchingBracket(Open) : 0;
      if (Close && peek(Close + 1).isOneOf(tok::l_paren, tok::l_brace)) {
        Head.NoexceptCondition.assign(Pending.begin() + Open,
                                      Pending.begin() + Close + 1);
        Head.Length = Close + 1;
      } else {
        Head.Flags |= abi::AbortsOnException;
      }
    }
    if (peek(Head.Length).isOneOf(tok::l_brace, tok::l_paren))
      return Head;
    error(Head.Where, "expected '{' or '(' after this keyword; it cannot cover "
                      "a try block or member initializers");
    return std::nullopt;
  }

  if (Keyword == Word::Atomic && peek(1).is(tok::kw_do) &&
      peek(2).is(tok::l_brace)) {
    Head.Length = 2;
    return Head;
  }
  if (!AtStatementStart || Levels.back().Opener != tok::l_brace ||
      Levels.back().InClassHead ||
      (peek(1).is(tok::less) && Keyword <= Word::Synchronized &&
       !parseOrder(Head)) ||
      peek(Head.Length).isNot(tok::l_brace) ||
      !bracesHoldStatements(Head.Length))
    return std::nullopt;
  return Head;
}

/// Tells a block from the initializer of something that has the keyword's name.
bool Rewriter::bracesHoldStatements(size_t Open) {
  size_t Close = matchingBracket(Open);
  if (peek(Close - 1).is(tok::semi))
    return true;
  bool IsAName = UsedAsName.contains(peek(0).getIdentifierInfo());
  for (size_t At = Open + 1; At < Close; ++At) {
    if (peek(At).is(tok::semi))
      return true;
    // A lambda's statements say nothing.
    if (peek(At).is(tok::l_paren) ||
        (At == Open + 1 && peek(At).is(tok::l_square)))
      At = peek(At).is(tok::l_paren) ? matchingBracket(At) : Close;
  }
  if (!peek(Close - 1).isOneOf(tok::l_brace, tok::r_brace))
    return false;
  const Token &After = peek(Close + 1);
  if (After.isOneOf(tok::period, tok::comma) ||
      (After.is(tok::semi) && Previous == tok::r_brace && Close == Open + 1))
    return false;
  return !IsAName ||
         !After.isOneOf(tok::semi, tok::r_brace, tok::l_paren, tok::l_square,
                        tok::l_brace) ||
         peek(Open + 1).isOneOf(tok::kw_if, tok::kw_for, tok::kw_while,
                                tok::kw_switch, tok::kw_try);
}

bool Rewriter::startsBlock(Word Keyword) {
  std::optional<Header> Head = parseHeader(Keyword);
  if (!Head)
    return false;
  OnFirstUse();
  // The whole block is read now, since its opening depends on what it holds.
  matchingBracket(Head->Length);
  drop(Head->Length);
  Previous = tok::unknown;
  Scopes.expectBlock();
  copyOne();
  Levels.back().Block = Head;
  Levels.back().Start = Out.size() - 1;
  return true;
}

/// The guard's cleanup marks every way out, and forbids a jump in. The handler
/// keeps the catch clauses around the block out of its landing pads.
void Rewriter::closeBlock(const Level &Closed) {
  const Header &Head = *Closed.Block;
  const LangOptions &Language = PP.getLangOpts();
  bool IsExpression = Closed.Opener == tok::l_paren;
  bool Handles = Language.CPlusPlus && Language.CXXExceptions;
  bool MaySkip = Head.Flags & (abi::HasCancel | abi::Outer);
  // No program can spell this name, and yet it is not a reserved one.
  std::string Guard = "tmlower.guard" + std::to_string(NumBlocks++);

  const char *Lambda = Head.MayCapture ? "[ & ] ( ) {" : "[ ] ( ) {";
  std::string Before = !IsExpression        ? "{"
                       : Language.CPlusPlus ? Lambda
                                            : "__extension__ ( {";
  Before += Handles ? " try { " : " ";
  Before += "char " + Guard +
            " __attribute__ ( ( __cleanup__ ( __tmlower_end ) ) ) ; " +
            (MaySkip ? "if ( " : "") + "__tmlower_begin ( & " + Guard + " , " +
            std::to_string(Head.Flags | (Handles ? abi::HasHandler : 0));
  std::vector<Token> Opening = tokens(Before, Head.Where);
  if (!Head.NoexceptCondition.empty()) {
    llvm::append_range(Opening, tokens("| (", Head.Where));
    llvm::append_range(Opening, Head.NoexceptCondition);
    llvm::append_range(
        Opening,
        tokens("? " + std::to_string(abi::AbortsOnException) + " : 0 )",
               Head.Where));
  }
  llvm::append_range(
      Opening, tokens(std::string(MaySkip ? ") )" : ") ;") +
                          (IsExpression && Language.CPlusPlus ? " return" : ""),
                      Head.Where));
  Opening[0].setFlagValue(Token::StartOfLine, Head.StartsLine);
  Out.insert(Out.begin() + Closed.Start, Opening.begin(), Opening.end());

  std::string After = IsExpression ? "; " : "";
  if (Handles)
    After += std::string("} catch ( ... ) { ") +
             (Head.Flags & abi::CancelsOnException
                  ? "__tmlower_check_cancel_exception ( ) ; "
                  : "") +
             "__tmlower_rethrow ( ) ; } ";
  After += !IsExpression ? "}" : Language.CPlusPlus ? "} ( )" : "} )";
  llvm::append_range(Out, tokens(After, Out.back().getLocation()));
}

void Rewriter::rewriteCancel() {
  size_t Length = 1;
  bool IsOuter = parseOuter(Length);
  auto Around = llvm::find_if(llvm::reverse(Levels), [](const Level &Each) {
    return Each.Block.has_value();
  });
  if (!IsOuter && Around != Levels.rend())
    Around->Block->Flags |= abi::HasCancel;
  replaceKeyword(IsOuter ? "__tmlower_cancel ( 1 )" : "__tmlower_cancel ( 0 )",
                 Length);
}

/// \p Text has a space between each two tokens.
std::vector<Token> Rewriter::tokens(StringRef Text,
                                    SourceLocation Where) const {
  std::vector<Token> Result;
  for (StringRef Each : llvm::split(Text, ' ')) {
    Token &T = Result.emplace_back();
    T.startToken();
    T.setLocation(Where);
    if (llvm::isDigit(Each[0]) || Each[0] == '"') {
      T.setKind(Each[0] == '"' ? tok::string_literal : tok::numeric_constant);
      PP.CreateString(Each, T, Where, Where);
    } else if (llvm::isAlpha(Each[0]) || Each[0] == '_') {
      T.setIdentifierInfo(PP.getIdentifierInfo(Each));
      T.setKind(T.getIdentifierInfo()->getTokenID());
    } else {
      T.setKind(llvm::StringSwitch<tok::TokenKind>(Each)
#define PUNCTUATOR(Kind, Spelling) .Case(Spelling, tok::Kind)
#include "clang/Basic/TokenKinds.def"
      );
    }
  }
  return Result;
}

void Rewriter::replaceKeyword(StringRef Text, size_t Length) {
  OnFirstUse();
  const Token &Keyword = Pending.front();
  std::vector<Token> New = tokens(Text, Keyword.getLocation());
  // Warnings about indentation go by this.
  New[0].setFlagValue(Token::StartOfLine, Keyword.isAtStartOfLine());
  llvm::append_range(Out, New);
  track(Keyword);
  drop(Length);
}

void Rewriter::error(SourceLocation Where, StringRef Message) const {
  PP.Diag(Where,
          PP.getDiagnostics().getCustomDiagID(DiagnosticsEngine::Error, "%0"))
      << Message;
}
