// Proves that the source model allows each execution that the target does, at
// every size. This library is all that a "proved" has to trust, beside the
// reading of the files. docs/proofs.md explains the method.
#pragma once

#include "proof/Saturation.h"
#include "proof/SourceWalks.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace tmlower::proof {

struct Theorem {
  const Alphabet &Letters;
  const cat::Model &Source, &Target;
  /// It may leave out the runs that have a race.
  bool MayExcludeRaces = false;
  Theory Using = Theory::standard();
};

/// To rule out the closed walks of one pattern.
struct Task {
  std::string Claim;
  /// The source axiom that they break; null if they only deny a lemma.
  const cat::Check *Axiom;
  Automaton &Target;
  /// The claim is proved already, but with an assumption.
  bool IsOptional;
};

/// Chooses the states that a proof works with. Nothing that it does can make a
/// false theorem pass.
class Guide {
public:
  using Attempt = llvm::function_ref<bool(llvm::ArrayRef<Automaton::State>,
                                          SaturationWatcher &)>;

  virtual ~Guide() = default;
  /// The tasks that follow have another automaton.
  virtual void forgetStates() = 0;
  /// Tries one sorted list of states after another, for as long as that fails
  /// and there is hope.
  virtual void search(const Task &Next, Attempt Try) = 0;
};

struct Proof {
  /// In words, the lemmas that were established and could be used.
  std::vector<std::string> Lemmas;
  bool ExcludesRaces = false;
  /// The source's axioms that are proved, and those that are not.
  std::vector<const cat::Check *> Proved, Open;
};

/// Why the method cannot be tried, with the place; nothing if it can.
std::optional<std::string> obstacleIn(const cat::Model &M, Side Of);

/// Neither model may have an obstacle. May throw TooLarge.
Proof prove(const Theorem &Wanted, Guide &Helper);

} // namespace tmlower::proof
