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
    /// Text is its name.
    TagName,
    ExplicitSet,
    /// Text is "=", "in" or "subset". Its operands are the two that it
    /// compares, and the two to choose from.
    If,
    /// Parameters has a tag, or "_", for each operand after the first.
    MatchTag,
    /// Its operands are a set, the result if that is empty, and the result if
    /// not. Parameters name the members before one, that one, and those after.
    MatchSet,
  };

  Kind What;
  SourcePosition Where;
  std::string Text = {};
  std::vector<Expr> Operands = {};
  std::vector<std::string> Parameters = {};
  std::vector<Expr> Bindings = {};
};

struct Statement {
  enum Kind {
    Let,
    LetRec,
    Test,
    Include,
    Procedure,
    ProcedureRec,
    Call,
    With,
    /// Parameters are its tags.
    Enum,
    ForAll,
    /// Body has a Clause for each tag, or "_", in Parameters.
    Match,
    Clause,
  };

  Kind What;
  SourcePosition Where;
  /// The file, procedure or variable.
  std::string Name = {};
  std::vector<Expr> Bindings = {};
  /// The one expression of a Test, Call, With, ForAll or Match.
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
