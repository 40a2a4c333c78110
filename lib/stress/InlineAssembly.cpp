// Writes a thread of an assembly test as one GNU asm statement.
#include "isa/Statement.h"
#include "stress/Threads.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::formatv, llvm::StringRef;

namespace {
struct Names : InlineNames {
  Names(const Test &Run, const Thread &Of) : Run(Run), Of(Of) {}

  std::string ofRegister(StringRef Name, StringRef Modifier) override {
    return formatv("%{0}[r{1}]", Modifier,
                   std::ranges::find(Of.Registers, Name, &isa::Register::Name) -
                       Of.Registers.begin());
  }
  std::string ofLocation(StringRef Name, StringRef Modifier) override {
    size_t Index = std::ranges::find(Run.Locations, Name, &Location::Name) -
                   Run.Locations.begin();
    Locations.insert(Index);
    return formatv("%{0}[m{1}]", Modifier, Index);
  }
  std::string ofLabel(StringRef Name) override { return ".L%=_" + Name.str(); }

  const Test &Run;
  const Thread &Of;
  std::set<size_t> Locations;
};
} // namespace

std::string stress::inlineAssembly(const Test &Run, const Thread &Of) {
  const NativeSupport &Support = Run.Language->Native;
  Names Own(Run, Of);
  std::vector<std::string> Lines{Support.Prologue}, Registers, Cells;
  for (const Thread::Line &Each : Of.Lines)
    Lines.push_back(Each.IsLabel ? Own.ofLabel(Each.Text) + ":"
                                 : Run.Syntax->AsInlineAssembly(
                                       {Each.Text, Run.Syntax->Prefix}, Own));
  Lines.push_back(Own.ofLabel("") + ":");
  std::string Before, After, Code;
  for (const std::string &Each : Lines) {
    llvm::raw_string_ostream(Code) << "\n    \"";
    llvm::raw_string_ostream(Code).write_escaped(Each + "\n") << '"';
  }
  for (auto [Index, Each] : llvm::enumerate(Of.Registers)) {
    std::optional<NativeSupport::Binding> Bound = Support.Bind(Each.Name);
    if (!Bound)
      continue;
    Before += formatv(
        "  register unsigned long b{0} {1}= r{0};\n", Index,
        Bound->Exactly.empty() ? "" : "__asm__(\"" + Bound->Exactly + "\") ");
    Registers.push_back(
        formatv("[r{0}] \"+&{1}\"(b{0})", Index, Bound->Constraint));
    After += formatv("  r{0} = b{0};\n", Index);
  }
  for (size_t Index : Own.Locations)
    Cells.push_back(formatv("[m{0}] \"r\"(&m[{0}])", Index));
  return Before +
         formatv("  __asm__ volatile({0}\n    : {1}\n    : {2}\n    : {3}, "
                 "\"memory\");\n",
                 Code, llvm::join(Registers, ", "), llvm::join(Cells, ", "),
                 Support.Clobbers)
             .str() +
         After;
}
