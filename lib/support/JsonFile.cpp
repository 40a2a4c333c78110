#include "support/JsonFile.h"

#include "support/Error.h"

#include "llvm/Support/MemoryBuffer.h"

namespace json = llvm::json;

json::Value tmlower::readJsonFile(const std::string &Path) {
  auto Buffer = llvm::MemoryBuffer::getFile(Path);
  if (!Buffer)
    throw InputError({Path},
                     "cannot read the file: " + Buffer.getError().message());
  // LLVM's parser recurses, and our files are never deep.
  constexpr int MaxDepth = 256;
  int Depth = 0;
  bool InString = false, Escaped = false;
  for (char Each : (*Buffer)->getBuffer()) {
    InString ^= Each == '"' && !Escaped;
    Escaped = Each == '\\' && !Escaped;
    Depth += InString
                 ? 0
                 : (Each == '[' || Each == '{') - (Each == ']' || Each == '}');
    if (Depth > MaxDepth)
      throw InputError({Path, 1, 1}, "nesting is over the limit of 256");
  }
  llvm::Expected<json::Value> Parsed = json::parse((*Buffer)->getBuffer());
  if (!Parsed)
    throw InputError({Path, 1, 1},
                     "bad JSON: " + llvm::toString(Parsed.takeError()));
  return *Parsed;
}
