#include "plugin/Rewriter.h"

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
      {"transaction_safe", Word::Safe},
      {"transaction_safe_dynamic", Word::SafeDynamic},
      {"underflow_error", Word::LastStdException}};
  for (auto [Name, Meaning] : Spellings)
    Words[PP.getIdentifierInfo(Name)] = Meaning;
}

Rewriter::Word Rewriter::wordOf(const Token &T) const {
  return T.is(tok::identifier) ? Words.lookup(T.getIdentifierInfo())
                               : Word::None;
}

void Rewriter::track(const Token &T) {
  Level &Here = Levels.back();
  bool Starts = false;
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
    // A pragma stands between statements.
    Starts = T.isAnnotation();
  }
  AtStatementStart = Starts;
  if (T.is(tok::r_paren) && !Starts)
    ParametersEnd = T.getLocation();
  else if (!T.isOneOf(tok::kw_const, tok::kw_volatile, tok::amp, tok::ampamp,
                      tok::kw_noexcept))
    ParametersEnd = {};
  Previous = T.getKind();
}

bool Rewriter::passes(const Token &Next) {
  if (wordOf(Next) != Word::None ||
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

/// Or the end of the file.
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
  case Word::Safe:
  case Word::SafeDynamic:
    if (dropsQualifier(Keyword))
      return drop(1);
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

bool Rewriter::dropsQualifier(Word Keyword) {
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
  (Keyword == Word::Safe ? Dropped.Safe : Dropped.SafeDynamic)
      .insert(ParametersEnd);
  return true;
}

bool Rewriter::parseOuter(size_t &At) {
  bool IsStandard =
      peek(At).is(tok::l_square) && peek(At + 1).is(tok::l_square);
  if (!IsStandard && peek(At).isNot(tok::kw___attribute))
    return false;
  size_t Open = At + !IsStandard;
  const Token &Name = peek(Open + 2);
  if (Name.isNot(tok::identifier) ||
      Name.getIdentifierInfo()->getName().trim('_') != "outer")
    return false;
  At = matchingBracket(Open);
  At += peek(At).isNot(tok::eof);
  return true;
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
  std::string Guard = "__tmlower_guard" + std::to_string(NumBlocks++);

  std::string Before = !IsExpression        ? "{"
                       : Language.CPlusPlus ? "[ & ] ( ) {"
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
