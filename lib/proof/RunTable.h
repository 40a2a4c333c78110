// Sets of runs among some states of one axiom, as bit matrices. It keeps each
// set once, and remembers what it has computed.
#pragma once

#include "proof/Automaton.h"

namespace tmlower::proof {

using RunsId = unsigned;

class RunTable {
public:
  static constexpr RunsId None = 0, Identity = 1;

  RunTable(Automaton &Target, llvm::ArrayRef<Automaton::State> States);

  /// The runs over each of \p Letters. Call it once, with all that will be
  /// used.
  std::vector<RunsId> of(llvm::ArrayRef<Letter> Letters);
  RunsId then(RunsId A, RunsId B);
  RunsId both(RunsId A, RunsId B);
  bool isWithin(RunsId A, RunsId B) {
    return A == B || A == None || (B != None && compare(A, B));
  }
  /// Whether one leads from a state to the same one, and restarts once.
  bool goesRound(RunsId Id) const;

private:
  /// Each state has a row of the states that it leads to, and then one of those
  /// that it leads to by way of one restart.
  size_t row(size_t From, bool Restarts) const {
    return (2 * From + Restarts) * Width;
  }
  void addRun(size_t From, size_t To, bool Restarts);
  bool hasRun(RunsId Id, size_t From, size_t To, bool Restarts) const {
    return All[Id][row(From, Restarts) + To / 64] >> To % 64 & 1;
  }
  RunsId exactly(const Letter &One);
  /// Keeps Scratch, and clears it.
  RunsId intern();
  bool compare(RunsId A, RunsId B);

  Automaton &Target;
  llvm::ArrayRef<Automaton::State> States;
  llvm::DenseMap<TermId, unsigned> Numbers;
  size_t Width;
  std::vector<uint64_t> Scratch;
  llvm::BumpPtrAllocator Storage;
  std::vector<llvm::ArrayRef<uint64_t>> All;
  llvm::DenseMap<llvm::ArrayRef<uint64_t>, RunsId> Known;
  llvm::DenseMap<std::pair<RunsId, RunsId>, RunsId> Sequences;
  /// The latest answers of compare, by a hash of the question.
  std::vector<uint64_t> Comparisons;
};

} // namespace tmlower::proof
