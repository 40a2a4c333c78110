// Recognises the transactional keywords among preprocessed tokens, and rewrites
// them into ordinary C and C++ with calls of marker functions.
#pragma once

#include "plugin/syntax/ScopeTracker.h"

#include "clang/Lex/Token.h"
#include "llvm/ADT/DenseSet.h"

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace clang {
class Preprocessor;
} // namespace clang

namespace tmlower {

/// What the rewriter has dropped from the token stream.
struct DroppedQualifiers {
  /// The names of a function type's qualifiers and [[attributes]], by the ')'
  /// that ends its parameters.
  llvm::DenseMap<clang::SourceLocation, llvm::SmallVector<llvm::StringRef, 1>>
      Names;
};

class Rewriter {
public:
  /// \p OnFirstUse runs before any marker is named.
  Rewriter(clang::Preprocessor &PP, std::function<void()> OnFirstUse);

  /// Takes note of a token. False if rewrite() must take it instead.
  bool passes(const clang::Token &Next);
  /// What replaces \p First and those tokens after it that this has to read.
  std::vector<clang::Token> rewrite(const clang::Token &First);

  DroppedQualifiers Dropped;

private:
  enum class Word {
    None,
    Atomic,
    Synchronized,
    Noexcept,
    Commit,
    Cancelling,
    GnuAtomic,
    GnuRelaxed,
    Cancel,
    Retry,
    Qualifier,
    Gnu,
    LastStdException
  };

  struct Header {
    unsigned Flags = 0;
    /// How many tokens stand before the opening bracket.
    size_t Length = 1;
    std::vector<clang::Token> NoexceptCondition;
    clang::SourceLocation Where;
    bool StartsLine = false, MayCapture = true;
  };
  /// One for each open bracket.
  struct Level {
    clang::tok::TokenKind Opener = clang::tok::unknown;
    bool IsControlHead = false, InClassHead = false, InCase = false,
         DeclaresLastException = false;
    unsigned OpenConditionals = 0;
    std::optional<Header> Block = {};
    size_t Start = 0;
    /// The end of the parameters of the function whose exception specification
    /// or attribute this is.
    std::optional<clang::SourceLocation> ParametersEnd = {};
  };

  Word wordOf(const clang::Token &T) const;
  void track(const clang::Token &T);
  const clang::Token &peek(size_t Ahead);
  size_t matchingBracket(size_t Open);
  void copyOne();
  void drop(size_t Count);
  void step();

  bool startsBlock(Word Keyword);
  std::optional<Header> parseHeader(Word Keyword);
  bool parseOrder(Header &Head);
  bool parseOuter(size_t &At);
  bool parseAttribute(size_t &At, size_t End);
  bool bracesHoldStatements(size_t Open);
  void closeBlock(const Level &Closed);
  void rewriteCancel();
  bool dropsQualifier();
  bool isInTypeAttributes() const;
  bool dropsTypeAttribute();

  std::vector<clang::Token> tokens(llvm::StringRef Text,
                                   clang::SourceLocation Where) const;
  void replaceKeyword(llvm::StringRef Text, size_t Length);
  void error(clang::SourceLocation Where, llvm::StringRef Message) const;

  clang::Preprocessor &PP;
  std::function<void()> OnFirstUse;
  llvm::SmallDenseMap<const clang::IdentifierInfo *, Word, 32> Words;
  std::deque<clang::Token> Pending;
  std::vector<clang::Token> Out;
  std::vector<Level> Levels{1};
  ScopeTracker Scopes;
  clang::tok::TokenKind Previous = clang::tok::unknown;
  bool AtStatementStart = false;
  /// The last ')', if only qualifiers have come since.
  clang::SourceLocation ParametersEnd;
  /// The keywords that the program also uses as names.
  llvm::SmallDenseSet<const clang::IdentifierInfo *> UsedAsName;
  unsigned NumBlocks = 0;
};

} // namespace tmlower
