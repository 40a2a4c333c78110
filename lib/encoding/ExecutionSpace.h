// All executions of one shape in one language, with no program behind them.
#pragma once

#include "encoding/BlockLayout.h"
#include "encoding/ExecutionFeatures.h"
#include "encoding/SymbolicExecution.h"

namespace tmlower {

class ExecutionSpace {
public:
  /// The execution after one small change, where that change applies.
  struct Variant {
    Lit Applies;
    SymbolicExecution Result;
  };

  ExecutionSpace(Circuit &C, const Shape &Fixed,
                 const ExecutionFeatures &Features);

  const SymbolicExecution &execution() const { return X; }
  void breakSymmetry() const;
  /// Each step that makes a test weaker.
  std::vector<Variant> weakenings() const;
  /// Those removals of an event that give a member of a smaller space.
  std::vector<Variant> removals() const;
  /// The same, with transactions added, enlarged or joined as the solver likes.
  SymbolicExecution withMoreTransactions() const;
  std::vector<Lit> decisions() const;

private:
  /// A stronger property implies the weaker ones, so clearing one is a step.
  struct EventChoice {
    Lit Reads, Writes, Atomic, Acquires, Releases, Strongest, Lse, NoAcquire,
        NoRelease;
    /// Before this event, in the order of Features.Fences.
    std::vector<Lit> Fences;
    /// One of Features.Forms, if there are any.
    std::vector<Lit> Forms;
  };
  struct Choices {
    std::vector<EventChoice> Events;
    BlockLayout Blocks;
    Matrix Rmw, Addr, Data, Ctrl;
  };

  Lit freshIf(Lit Possible) const;
  void chooseEvent(unsigned At);
  void chooseRmw();
  void chooseDependencies();
  void keepPairsInOneBlock(const BlockLayout &Blocks) const;
  Slot eventSlot(const Choices &From, unsigned At) const;
  SymbolicExecution structure(const Choices &From) const;
  SymbolicExecution build(const Choices &From) const;
  void addWeakenings(unsigned At, std::vector<Variant> &Into) const;

  // ExecutionForms.cpp
  void chooseForm(EventChoice &E) const;
  void pairForms() const;
  Lit dropsResult(const EventChoice &E) const;
  void fillForm(Slot &S, const EventChoice &E, Lit Paired) const;
  void addWeakerForms(unsigned At, std::vector<Variant> &Into) const;

  Circuit &C;
  const ExecutionFeatures &Features;
  ThreadLayout Threads;
  Choices Chosen;
  Matrix SameLocation, Rf, Co;
  /// The slot of each event, and the event that each slot is or precedes.
  std::vector<unsigned> SlotOf, EventOf;
  SymbolicExecution X;
};

} // namespace tmlower
