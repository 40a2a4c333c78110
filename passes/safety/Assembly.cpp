#include "passes/safety/Assembly.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

static std::string withoutBlockComments(StringRef Text) {
  std::string Code;
  while (!Text.empty()) {
    auto [Before, Rest] = Text.split("/*");
    // In a line's comment, it opens nothing.
    if (Before.substr(Before.rfind('\n') + 1).find_first_of("#/") !=
        StringRef::npos)
      return Code + Text.str();
    Code += Before;
    Text = Rest.split("*/").second;
  }
  return Code;
}

/// The instructions that numerical libraries use. The compiler's <cpuid.h>
/// swaps rbx out and back.
static bool computesInRegisters(StringRef Statement, StringRef Whole) {
  StringRef Name = Statement.take_while(isAlnum);
  return is_contained<StringRef>(
             {"cpuid", "fmla", "prfm", "vfmadd231pd", "vfmadd231ps"}, Name) ||
         (Name.starts_with("xchg") && Statement.contains("bx") &&
          Whole.contains("cpuid"));
}

static bool everyInstruction(StringRef Text, function_ref<bool(StringRef)> Is) {
  std::string Code = withoutBlockComments(Text);
  for (StringRef Line : split(Code, '\n')) {
    Line = Line.trim();
    if (Line.starts_with("#") || Line.starts_with("//"))
      continue;
    for (StringRef Statement : split(Line, ';'))
      if (!Statement.trim().empty() && !Is(Statement.trim()))
        return false;
  }
  return true;
}

bool tmlower::hasNoInstruction(StringRef Text) {
  return everyInstruction(Text, [](StringRef) { return false; });
}

bool tmlower::isHarmlessAssembly(StringRef Text) {
  return everyInstruction(
      Text, [&](StringRef Each) { return computesInRegisters(Each, Text); });
}
