// A memory model, as a graph of relational operators and checks on it.
#pragma once

#include "execution/Execution.h"
#include "support/Error.h"

namespace tmlower::cat {

using NodeId = unsigned;

/// A set is the identity relation on it, so one kind of value serves for both.
enum class Op : uint8_t {
  Empty,
  /// The set of all events, which is also "id".
  Events,
  /// A is a Tag.
  Tagged,
  /// A is a Base.
  Given,
  /// The least fixpoint of variable B in Recursions[A].
  Variable,
  // From here on, A and B are operands. A unary operator has both the same.
  Union,
  Intersection,
  Difference,
  Sequence,
  Product,
  Inverse,
  Closure,
  Domain,
  Range,
  /// diamond(a, m, b), where operand A is the node "a | b" and B is m: it has
  /// (x, y) if some pair in m has a from x, and b to y, at both its ends.
  Diamond,
  /// Some strict total order on the set A that agrees with the relation B. An
  /// execution is consistent if any choice of these makes it so.
  Order,
};

struct Node {
  Op What;
  unsigned A = 0, B = 0;
  /// What the model's author first called it, if anything.
  std::string Name = {};
  /// Where an operator first stands.
  SourcePosition Where = {};

  bool hasOperands() const { return What >= Op::Union; }
};

struct Recursion {
  std::vector<NodeId> Variables, Bodies;
  /// The nodes of the bodies whose values change as the variables grow.
  std::vector<NodeId> Dependents;
};

struct Check {
  enum Test { Acyclic, Irreflexive, Empty };
  enum Role {
    /// The execution is inconsistent unless the test passes.
    Axiom,
    /// The program is undefined, as by a race, unless it passes.
    Requirement,
    /// Reported when it passes.
    Flag,
    /// The model gives no answer unless it passes wherever earlier axioms do.
    Assertion
  };

  Test What;
  Role Is;
  bool Negated;
  NodeId Subject;
  std::string Name;
  SourcePosition Where;
};

struct Model {
  std::string Name;
  /// Its title line, as `tmcheck list` shows it.
  std::string Summary;
  /// Operands come before their users.
  std::vector<Node> Nodes;
  std::vector<Recursion> Recursions;
  std::vector<NodeId> Orders;
  std::vector<Check> Checks;
  /// The languages that it is about; empty for a model like sc, which fits all.
  std::vector<const Architecture *> Languages;
  /// It relies on the form of herd's C events: it names CON, or takes a
  /// read-modify-write for one event.
  bool ExpectsHerdC = false;

  bool fits(const Architecture *Language) const;
  /// Throws InputError at \p Where unless it fits.
  void requireFit(const Architecture *Language,
                  const SourcePosition &Where) const;
  /// For each node, whether one of \p Roots depends on it.
  std::vector<bool> reachableFrom(std::vector<NodeId> Roots) const;
  /// Whether any check depends on it.
  bool mentions(Base Relation) const;
  bool mentions(Tag Set) const;
  bool hasFailedTransactions() const {
    return mentions(Base::Ftxn) || mentions(Tag::Failed);
  }
  /// Equal for two models with the same checks on the same expressions.
  std::string structure() const;
};

/// \p Spec is a shipped model's name, a path, or several joined by '+'. If it
/// stands in a file, \p Where says so, and paths are relative to that file.
/// It sees the sets of \p For if that stands alone, and else of what its title
/// names. Refuses a model with an assertion, which a search would not check.
Model loadModel(const std::string &Spec,
                const SourcePosition &Where = {"tmcheck"},
                const Architecture *For = nullptr);
/// For a caller that reports Judgement::FailedAssertion.
Model loadModelWithAssertions(const std::string &Spec,
                              const SourcePosition &Where,
                              const Architecture *For);
Model parseModel(const std::string &Name, const std::string &Text);
std::vector<std::string> shippedModelNames();

} // namespace tmlower::cat
