// Tells from tokens alone whether a lambda may have a capture default.
#pragma once

#include "clang/Basic/TokenKinds.h"

#include <vector>

namespace tmlower {

/// Clang cannot be asked, since it parses parts of a class long after it reads
/// them. Whatever is in doubt is taken for the body of a function.
class ScopeTracker {
public:
  void track(clang::tok::TokenKind Next);
  /// The next bracket opens a transaction, which is like a function's body.
  void expectBlock() { ExpectsBlock = true; }
  bool mayCapture() const;

private:
  enum class Contents {
    Namespace,
    Class,
    /// A function's body, or an initializer that has 'this'.
    Code,
    /// Parameters, or an initializer that has no 'this'.
    Expression
  };
  /// What has been read of the latest declaration, outside its brackets.
  struct Declaration {
    bool NamesNamespace = false, NamesClass = false, IsStatic = false,
         HasEquals = false, InMemberInitializers = false;
    /// The declaration has parameters or a lambda's captures, which a body may
    /// follow.
    bool MayHaveBody = false;
    unsigned OpenConditionals = 0;
  };
  /// One for each open bracket.
  struct Level {
    Contents Holds;
    Declaration Latest = {};
  };

  void open(clang::tok::TokenKind Bracket);
  Contents contentsOf(clang::tok::TokenKind Bracket) const;
  void read(clang::tok::TokenKind Next);

  std::vector<Level> Levels{{Contents::Namespace}};
  clang::tok::TokenKind Previous = clang::tok::unknown;
  bool ExpectsBlock = false;
};

} // namespace tmlower
