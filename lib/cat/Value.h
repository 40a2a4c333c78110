// What a cat expression stands for while a model is elaborated.
#pragma once

#include "cat/Syntax.h"

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/SaveAndRestore.h"

namespace tmlower::cat {

struct Scope;

struct Value {
  enum Kind {
    Set,
    Relation,
    /// An empty value or a recursive variable: it can be both.
    Either,
    Tuple,
    Function,
    Procedure,
    BuiltIn,
    EnumTag,
    /// Its Items are sorted and distinct. One with none is an Either instead.
    ExplicitSet,
    /// A function of herd's that looks at events one by one.
    Unsupported,
    /// What "with" chooses from. Its Items are the arguments that describe
    /// them.
    Orders,
  };

  Kind What;
  NodeId Id = 0;
  const std::vector<Value> *Items = nullptr;
  /// Of an EnumTag, or of a function that is built in.
  llvm::StringRef Name = {};
  const Expr *Code = nullptr;
  const Statement *Steps = nullptr;
  const Scope *Captured = nullptr;
  Op Operator = Op::Empty;
  const std::vector<const Architecture *> *Languages = nullptr;

  bool isNode() const { return What <= Either; }
};

struct Scope {
  std::string Name;
  Value Bound;
  const Scope *Outer;
};

/// What "try" catches. Limits and unsupported features pass through it.
struct MeaningError : InputError {
  using InputError::InputError;
};

inline std::string kindName(Value::Kind What) {
  constexpr const char *Names[] = {
      "a set",           "a relation",  "a set or relation", "a tuple",
      "a function",      "a procedure", "a function",        "a tag",
      "an explicit set", "a function",  "a set of orders"};
  return Names[What];
}

/// Keeps a model from running for ever, or overflowing the stack.
class Budget {
public:
  void spend(const SourcePosition &Where, size_t Cost = 1) {
    if ((Steps += Cost) > MaxSteps || Depth > MaxDepth)
      throw InputError(Where, "the model's definitions are over the limit: "
                              "they expand too deeply or too often");
  }
  /// Takes a step, and is one level deeper for as long as the result lives.
  [[nodiscard]] llvm::SaveAndRestore<unsigned>
  descend(const SourcePosition &Where) {
    spend(Where);
    return {Depth, Depth + 1};
  }

private:
  static constexpr unsigned MaxDepth = 1000, MaxSteps = 20'000'000;

  unsigned Depth = 0;
  size_t Steps = 0;
};

} // namespace tmlower::cat
