// One thread part of the way down a path: its registers, as formulas, and what
// it has done so far.
#pragma once

#include "litmus/Paths.h"

namespace tmlower::litmus {

/// A term or a constant, and the reads that it depends on even where they
/// cancel out.
struct Tracked {
  Value Constant = 0;
  int Term = -1;
  Dependencies On = {};

  bool isKnown() const { return Term < 0; }
};

struct PathState {
  struct Transaction {
    const MicroOp *Begin;
    std::vector<Tracked> Registers;
    unsigned FirstEffect;
  };
  struct Loop {
    /// Those since an enclosing loop last turned, unless it is bounded.
    unsigned Turns = 0, TurnsWithChoices = 0;
    unsigned ChoicesBefore = 0;
  };

  Tracked get(const Operand &Of) const {
    return Of.isConstant() ? Tracked{Of.Constant} : Registers[Of.Register];
  }
  unsigned termOf(const Tracked &Of);
  unsigned addTerm(const Term &New);
  Tracked compute(Fn Function, IntType Type, const Tracked &A,
                  const Tracked &B);
  Tracked compute(const MicroOp &Op) {
    return compute(Op.Function, Op.Type, get(Op.A), get(Op.B));
  }
  /// What compute() gives, if it only takes a pair apart again.
  std::optional<Tracked> halfOfPair(Fn Function, IntType Type, const Tracked &A,
                                    const Tracked &B);
  /// False if that is plainly impossible.
  bool assume(const Tracked &Condition, bool IsNonzero, size_t Offset);
  /// The location that an address counts from; negative if that is not plain.
  int baseOf(const Tracked &Address) const;
  /// Leaves only the reads of other writes among the effects from \p First on.
  /// Null, or else a read that has only a part of such a write.
  const Effect *undoWrites(unsigned First);
  /// Roughly what a copy takes.
  size_t bytes() const;

  Path Run;
  std::vector<Tracked> Registers;
  Dependencies Ctrl;
  std::vector<Transaction> Open;
  /// By the place of the backward jump.
  std::map<unsigned, Loop> Loops;
  /// The exclusive reads, or those that the last store-exclusive stored with.
  EffectSet Reserved, Consumed;
  unsigned Next = 0, Choices = 0, AllTurnsWithChoices = 0;
  int Transactions = 0;
};

} // namespace tmlower::litmus
