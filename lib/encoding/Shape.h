// The part of an execution that is fixed before the solver is asked.
#pragma once

#include "encoding/Matrix.h"

#include <functional>
#include <string>

namespace tmlower {

/// One character for each event of each thread. '.' leaves an event open; the
/// space that uses the shape gives the others their meaning.
struct Shape {
  std::vector<std::string> Threads;
  /// The solver may also cut the threads into shorter ones.
  bool OpenThreads = false;

  std::string pattern() const;
  std::string str() const;
};

/// The patterns that a thread of this length can have.
using ThreadPatterns = std::function<std::vector<std::string>(unsigned)>;

/// Every way to share \p Size events among threads, up to the threads' order.
std::vector<Shape> allShapes(unsigned Size, const ThreadPatterns &Patterns);
std::vector<std::string> openPattern(unsigned Length);
inline Shape openShape(unsigned Size) { return {openPattern(Size), true}; }

/// The events of a shape, numbered thread by thread.
struct ThreadLayout {
  ThreadLayout(Circuit &C, const Shape &Fixed);

  /// Keeps, of the executions that differ by the order of threads with equal
  /// patterns, at least the greatest: by the \p Features of each event, and
  /// then by these relations on the events.
  void breakSymmetry(Circuit &C, const std::vector<std::vector<Lit>> &Features,
                     const std::vector<Matrix> &Relations) const;
  /// In place of that, keeps those where such threads end in the order
  /// \p Before. The solver must be free to rename that along with the events.
  void sortEqualThreads(Circuit &C, const Matrix &Before) const;
  unsigned size() const { return Pattern.size(); }
  /// Whether event I is in the thread of event I-1. False past the end.
  Lit continues(unsigned I) const { return I < size() ? Continues[I] : False; }

  Shape Fixed;
  std::string Pattern;
  std::vector<Lit> Continues;
  Matrix SameThread;
};

} // namespace tmlower
