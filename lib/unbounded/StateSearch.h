// Guides a proof. Of the target's many states it needs few, so it starts with
// none, and gets those that each rejected walk turns out to need.
#pragma once

#include "proof/Prover.h"
#include "unbounded/Runs.h"

namespace tmlower {

class StateSearch : public proof::Guide {
public:
  /// A closed walk that no state would help to rule out.
  struct DeadEnd {
    std::string Claim;
    /// The source axiom that it breaks; null if it only denies a lemma.
    const cat::Check *Axiom;
    proof::Walk Closed;
  };
  /// Either may throw, to end the proof.
  struct Hooks {
    std::function<void(const std::string &Claim)> OnProgress;
    std::function<void(const DeadEnd &)> OnDeadEnd;
  };

  explicit StateSearch(Hooks Caller) : Caller(std::move(Caller)) {}

  void forgetStates() override { Earlier = LastSuccess = {}; }
  void search(const proof::Task &Next, Attempt Try) override;

private:
  Hooks Caller;
  /// What earlier tasks needed. The next is likely to need much the same.
  StateSet Earlier;
  StateSet LastSuccess;
};

} // namespace tmlower
