#include "passes/Positions.h"

#include "passes/Markers.h"
#include "passes/library/Library.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Path.h"

using namespace llvm;

tmlower::SourcePosition tmlower::positionOf(const Instruction &I) {
  const DILocation *Where = I.getDebugLoc();
  if (!Where || Where->getLine() == 0)
    return {I.getModule()->getSourceFileName()};
  // Clang splits an absolute path where it parts from the working directory.
  SmallString<128> Path;
  const DICompileUnit *Unit = Where->getScope()->getSubprogram()->getUnit();
  if (Unit && Unit->getDirectory() != Where->getDirectory() &&
      !sys::path::is_absolute(Where->getFilename()))
    Path = Where->getDirectory();
  sys::path::append(Path, Where->getFilename());
  return {std::string(Path), Where->getLine(),
          std::max(Where->getColumn(), 1u)};
}

tmlower::SourcePosition tmlower::positionOf(const Function &F) {
  const DISubprogram *Where = F.getSubprogram();
  return Where ? SourcePosition{Where->getFilename().str(), Where->getLine(), 1}
               : SourcePosition{F.getParent()->getSourceFileName()};
}

std::string tmlower::fileAndLine(const SourcePosition &Where) {
  return Where.Line ? Where.File + ":" + std::to_string(Where.Line)
                    : Where.File;
}

std::string tmlower::sourceName(const GlobalValue &F) {
  StringRef Name = GlobalValue::dropLLVMManglingEscape(F.getName());
  Name.consume_front(marker::ClonePrefix);
  Name.consume_front(SourcePrefix);
  return demangle(Name.split('.').first);
}
