// Shows unsafe paths as Clang's diagnostics, whichever side has found them.
#pragma once

#include "passes/safety/UnsafePath.h"

#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/DenseSet.h"

#include <map>

namespace clang {
class DiagnosticsEngine;
} // namespace clang

namespace tmlower {

class Reports {
public:
  using Path = UnsafePathOf<clang::SourceLocation>;

  explicit Reports(clang::DiagnosticsEngine &Diagnostics)
      : Diagnostics(Diagnostics) {}

  /// An error would keep the pass from running and adding its own, so the front
  /// end's wait for flush().
  void hold(Path Found) { Held.push_back(std::move(Found)); }
  void flush();
  void showFromPass(const UnsafePath &Found);

private:
  using Line = std::pair<clang::FileID, unsigned>;

  void show(const Path &Found);
  size_t lastOwnStep(const Path &Found) const;
  Line lineOf(clang::SourceLocation Where) const;
  clang::SourceLocation locate(const SourcePosition &Where);

  clang::DiagnosticsEngine &Diagnostics;
  std::vector<Path> Held;
  /// The line that is blamed, and the start of the path to it.
  llvm::DenseSet<std::pair<clang::SourceLocation, clang::SourceLocation>> Shown;
  llvm::DenseSet<clang::SourceLocation> Blamed;
  llvm::DenseSet<Line> RefusedByFrontEnd, KnownCauses;
  std::map<std::string, clang::SourceLocation> Located;
};

} // namespace tmlower
