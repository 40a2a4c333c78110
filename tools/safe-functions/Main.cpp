// Prints the table of docs/safe-functions.md, from the list that the compiler
// uses.
#include <cstdio>
#include <string>
#include <string_view>

namespace {
struct Row {
  bool IsSection;
  std::string_view Text;
};

#define SECTION(Title) {true, Title},
#define FUNCTION(Name, ...) {false, Name},
#define MATH(Name) {false, Name},
#define RECENT_MATH(Name) {false, Name},
#define MATH_WITH(Name, Ending, ...) {false, Name Ending},
#define EXCEPTION(Name) {false, Name},
#define EXCEPTION_WITH_MESSAGE(Name, ...) {false, Name},
#define OWNER(Scope, Name, ...) {false, Scope Name},
constexpr Row Rows[] = {
#include "passes/library/LibraryFunctions.def"
};

bool isPublic(std::string_view Name) {
  return !Name.starts_with('_') && Name.find("::_") == Name.npos &&
         Name.find('*') == Name.npos;
}
} // namespace

int main() {
  std::string Table = "| Where | Safe in a block |\n|---|---";
  const char *Separator = nullptr;
  for (auto [IsSection, Text] : Rows)
    if (IsSection) {
      std::string Quote = Text.starts_with('<') ? "`" : "";
      Table +=
          (Separator ? " |\n| " : "|\n| ") + Quote + std::string(Text) + Quote;
      Separator = " | ";
    } else if (Separator && isPublic(Text)) {
      Text.remove_prefix(Text.starts_with("std::") ? 5 : 0);
      Table += Separator + ("`" + std::string(Text)) + "`";
      Separator = ", ";
    }
  std::printf("%s |\n", Table.c_str());
}
