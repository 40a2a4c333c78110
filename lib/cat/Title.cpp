#include "cat/Title.h"

#include "arch/described/UserArchitecture.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::cat;
using llvm::StringRef;

namespace {
struct Spelling {
  StringRef Word;
  /// herd's name for the architecture.
  StringRef Name;
  /// Later in a title it may be an ordinary word, as in "appendix C".
  bool OnlyFirst = false;
};

constexpr Spelling Spellings[] = {
    {"C", "C", true},       {"CPP", "C"},           {"C++", "C"},
    {"C11", "C"},           {"RC11", "C"},          {"X86", "X86"},
    {"X86_64", "X86"},      {"PPC", "PPC"},         {"PowerPC", "PPC"},
    {"Power", "PPC", true}, {"AArch64", "AArch64"}, {"ARMv8", "AArch64"},
    {"ARM64", "AArch64"},   {"ARM", "ARM"},         {"ARMv7", "ARM"},
    {"AArch32", "ARM"},     {"RISCV", "RISCV"},     {"RISC", "RISCV"},
    {"MIPS", "MIPS"},       {"BPF", "BPF"},         {"LISA", "LISA", true},
    {"Bell", "LISA", true}, {"Java", "Java", true}, {"ASL", "ASL", true}};
} // namespace

static bool spells(StringRef Word, const Spelling &Known) {
  // "C++11", "C++20" and so on.
  if (Known.Word == "C++")
    Word = Word.rtrim("0123456789");
  return Word.equals_insensitive(Known.Word);
}

/// The first word decides if it can: the rest may only draw a comparison.
static std::vector<StringRef> namesIn(const std::vector<std::string> &Title) {
  llvm::SmallVector<StringRef> Words;
  for (const std::string &Part : Title)
    llvm::SplitString(Part, Words, " \t\n-.,:;/()");
  std::vector<StringRef> Names;
  for (auto [Index, Word] : llvm::enumerate(Words))
    for (const Spelling &Known : Spellings) {
      if (!spells(Word, Known))
        continue;
      if (Index == 0)
        return {Known.Name};
      if (!Known.OnlyFirst)
        Names.push_back(Known.Name);
    }
  return Names;
}

static StringRef firstWord(const std::vector<std::string> &Title) {
  return Title.empty() ? "" : llvm::getToken(Title[0], " \t\n,:;/()").first;
}

static bool beginsWithNameOf(const std::vector<std::string> &Title,
                             const Architecture *Language) {
  return Language && Language->StandsAlone &&
         firstWord(Title).equals_insensitive(Language->Name);
}

const Architecture *cat::aloneFor(const std::vector<std::string> &Title,
                                  const Architecture *For,
                                  const std::string &Near,
                                  const SourcePosition &Where) {
  if (beginsWithNameOf(Title, For))
    return For;
  StringRef First = firstWord(Title);
  if (!Near.empty() && !architectureNamed(First) && !architectureTitled(First))
    if (const Architecture *Own = findArchitectureNear(Near, First))
      return Own;
  std::vector<const Architecture *> Titled =
      titledLanguages(Title, nullptr, Where);
  if (For && (Titled.empty() || llvm::is_contained(Titled, For) ||
              llvm::is_contained(Titled, For->Extends)))
    return For->StandsAlone ? For : nullptr;
  return Titled.size() == 1 && Titled[0]->StandsAlone ? Titled[0] : nullptr;
}

std::vector<const Architecture *>
cat::titledLanguages(const std::vector<std::string> &Title,
                     const Architecture *Alone, const SourcePosition &Where) {
  if (beginsWithNameOf(Title, Alone))
    return {Alone};
  std::vector<StringRef> Names = namesIn(Title);
  std::vector<const Architecture *> Languages;
  for (StringRef Name : Names)
    if (const Architecture *Known = architectureTitled(Name))
      Languages.push_back(Alone && Alone->Extends == Known ? Alone : Known);
  std::ranges::sort(Languages, {}, &Architecture::Number);
  Languages.erase(std::ranges::unique(Languages).begin(), Languages.end());
  if (Languages.empty() && !Names.empty())
    throw InputError(Where, "the title says that this model is for " +
                                (Names[0] == "ARM" ? "32-bit ARM (not AArch64)"
                                                   : Names[0].str()) +
                                ", which is not supported");
  return Languages;
}
