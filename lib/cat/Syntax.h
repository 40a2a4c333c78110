// The syntax tree of a cat file, and its parser.
#pragma once

#include "cat/Model.h"
#include "support/SourceText.h"

namespace tmlower::cat {

struct Expr {
  enum Kind {
    Name,
    Nothing,
    Everything,
    /// Text is the operator's symbol; "[" for an identity.
    Operator,
    Apply,
    Tuple,
    Function,
    /// Binds its Parameters to its operand.
    Binding,
    Let,
    LetRec,
    Try,
  };

  Kind What;
  SourcePosition Where;
  std::string Text = {};
  std::vector<Expr> Operands = {};
  std::vector<std::string> Parameters = {};
  std::vector<Expr> Bindings = {};
};

struct Statement {
  enum Kind { Let, LetRec, Test, Include, Procedure, Call, With };

  Kind What;
  SourcePosition Where;
  /// The file, procedure or variable.
  std::string Name = {};
  std::vector<Expr> Bindings = {};
  /// The one expression of a Test, Call or With.
  std::vector<Expr> Operands = {};
  Check Checked = {};
  std::vector<std::string> Parameters = {};
  std::vector<Statement> Body = {};
};

struct File {
  /// The one or two words or strings that a file may open with.
  std::vector<std::string> Title;
  std::vector<Statement> Statements;
};

/// Follows herd's grammar. "show" is dropped, and no variant is ever set.
File parseFile(const SourceText &Source);

} // namespace tmlower::cat
