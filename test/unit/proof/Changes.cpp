#include "Changes.h"

#include "mapping/RowShape.h"
#include "search/Claim.h"
#include "search/ElisionProblem.h"
#include "search/MappingProblem.h"

#include <filesystem>
#include <fstream>
#include <random>
#include <regex>

using namespace tmlower;
using namespace tmlower::test;

/// The text of a shipped model, with its includes and without its comments.
static std::string wholeText(const std::string &File) {
  std::filesystem::path Folder = TMLOWER_SOURCE_DIR "/models";
  std::ifstream In(exists(Folder / File) ? Folder / File
                                         : Folder / "include" / File);
  std::string Text(std::istreambuf_iterator<char>(In), {});
  Text = std::regex_replace(Text, std::regex(R"(\(\*[^]*?\*\))"), "");
  for (std::smatch Found;
       std::regex_search(Text, Found, std::regex("include \"([^\"]*)\""));) {
    std::string Inner = wholeText(Found[1]);
    if (exists(Folder / Found[1].str()))
      Inner.erase(0, Inner.find('\n'));
    Text = Found.prefix().str() + Inner + Found.suffix().str();
  }
  return Text;
}

/// Each is a pattern, and what one match of it may become.
static const std::pair<const char *, const char *> ModelEdits[] = {
    // An extra event removes order.
    {R"(\b(m?po)(?=[; ]))", R"(($1 \ (po; [W]; po)))"},
    {R"(\b(m?po)(?=[; ]))", R"(($1 \ (po; [R]; po; [M]; po)))"},
    {R"(\b(rfe|come|hb)(?=[; ?]))", R"(($1 \ (co; co; rf)))"},
    {R"(\b(ppo|bob|fence|implied|scb) (?!=))",
     R"(($1 \ ([range(rfe)]; po; po)) )"},
    {R"(\bco(?=[; ]))", R"((co \ (co; co)))"},
    // Only long cycles are allowed.
    {R"(acyclic (.*) as Order)",
     "let h = $1\nlet hh = h; h?; h?\nirreflexive hh; hh? as Order"},
    {R"(acyclic (.*) as Order)",
     "let h = $1\nlet hop = (h & int)*; (h & ext)\n"
     "acyclic h & int\nirreflexive hop; hop?; hop?; hop?; (h & int)* as Order"},
    // Something is left out, or confused with its neighbour.
    {R"((acyclic|irreflexive|empty) .* as \w+)", ""},
    {R"(\| [\w-]+(?= \||\n))", ""},
    {R"(= [\w-]+ \|)", "="},
    {R"(\b(rf|co|fr)e\b)", "$1"},
    {R"(\b(rf|co|fr)(?=[; ?]))", "$1e"},
    {R"(\[[RW]\])", "[M]"},
    {R"(\[M\])", "[W]"},
    {R"(\[M\])", "[R]"},
    {R"(\bacyclic\b)", "irreflexive"},
    {R"(\birreflexive\b)", "acyclic"},
    {R"((\w)[?*])", "$1"},
    {R"(\b(po-loc)\b)", "(po-loc \\ (R * R))"},
    {R"(\(po \\ loc\))", "po"}};

namespace {
class Changer {
public:
  explicit Changer(unsigned Seed) : Random(Seed) {}

  /// Throws InputError if the change makes no sense, or changes nothing.
  Change attempt(unsigned Kind) {
    Text.clear();
    switch (Kind % 10) {
    case 0:
      return ofLock();
    case 1:
      return ofComparison();
    default:
      return ofMapping(Kind % 10 == 2, Kind % 10 == 3 || Kind % 10 == 4);
    }
  }

private:
  template <typename List> const auto &any(const List &All) {
    return All[Random() % std::size(All)];
  }

  cat::Model changed(const std::string &Name) {
    std::string Whole = wholeText(Name + ".cat");
    auto [Pattern, Replacement] = any(ModelEdits);
    std::regex Wanted(Pattern);
    std::vector<std::smatch> Places(
        std::sregex_iterator(Whole.begin() + Whole.find('\n'), Whole.end(),
                             Wanted),
        {});
    if (Places.empty())
      throw InputError("no such place");
    const std::smatch &At = any(Places);
    std::string Before(Whole.cbegin(), At[0].first);
    Text += Name + ", after '" + Before.substr(Before.rfind('\n') + 1) +
            "': '" + At.str() + "' to '" + At.format(Replacement) + "'. ";
    cat::Model New = cat::parseModel(Name, Before + At.format(Replacement) +
                                               At.suffix().str());
    if (New.structure() == cat::parseModel(Name, Whole).structure())
      throw InputError("no change");
    return New;
  }

  /// Removes, adds or replaces an instruction, in place or as an alternative.
  void changeRow(Mapping &Map, RowId First, RowId End) {
    std::vector<Row *> Rows;
    for (unsigned Id = unsigned(First); Id < unsigned(End); ++Id)
      for (Row &Each : Map.Rows[Id])
        Rows.push_back(&Each);
    Row &Old = *any(Rows), New = Old;
    auto &Code = New.Instructions;
    auto At = Code.begin() + Random() % (Code.size() + 1);
    const Instruction &Other = any(Map.Target->Instructions);
    if (At != Code.end() && Other.What == (*At)->What && !Other.actsAs(**At))
      *At = &Other;
    else if (Other.What == Instruction::Fence && Random() % 4 == 0)
      Code.insert(At, Random() % 4 ? &Other : branchInstruction());
    else if (At != Code.end() && Random() % 2)
      Code.erase(At);
    else
      throw InputError("no change");
    if (rowInfo(New.Id).isFailure())
      New = New.failing();
    checkRowShape(New);
    Text += rowName(Old.Id) + " " + Old.str() + " to " + New.str() + ". ";
    if (New.Id < RowId::FirstCas && Random() % 4 == 0)
      Map.addAlternative(New);
    else
      Old = New;
  }

  Change ofMapping(bool ChangesSource, bool ChangesTarget) {
    constexpr const char *Names[] = {"x86",   "armv8",       "power",
                                     "riscv", "riscv-psabi", "riscv-table-a6"};
    const Mapping Whole = loadMapping(any(Names));
    // With all its rows and with blocks, a mapping is slow to search.
    Mapping Map = Whole.withoutCas();
    if (unsigned Pair = Random() % (3 * NumCasPairs); Pair < NumCasPairs)
      Map.addCas(Whole.row(successRow(Pair)), Whole.row(failureRow(Pair)));
    if (Map.hasTransactions() && (Map.OnlyAtomicBlocks || Random() % 3)) {
      std::fill(Map.Rows.begin() + unsigned(RowId::Begin), Map.Rows.end(),
                std::vector<Row>());
      Map.TargetModel.Name.resize(Map.TargetModel.Name.find('-'));
    }
    Text = Map.File + (Map.hasTransactions() ? " with blocks: " : ": ");
    auto Model = [&](const Mapping::ModelName &Which, bool Changes) {
      return Changes ? changed(Which.Name) : cat::loadModel(Which.Name);
    };
    bool ChangesRow = !ChangesSource && !ChangesTarget;
    if (ChangesRow)
      changeRow(Map, RowId::LoadPlain, RowId::Begin);
    auto Asked = makeMappingProblem({Map, Model(Map.SourceModel, ChangesSource),
                                     Model(Map.TargetModel, ChangesTarget)},
                                    {});
    return {Text, std::move(Asked), 6, ChangesRow};
  }

  Change ofLock() {
    constexpr const char *Names[] = {"x86", "armv8", "power"};
    Mapping Map = loadMapping(any(Names));
    Text = "elision with " + Map.File + ": ";
    bool ChangesRow = Random() % 8;
    if (ChangesRow)
      changeRow(Map, RowId::LockAcquire, RowId::Count);
    auto Asked =
        makeElisionProblem(Map,
                           ChangesRow ? cat::loadModel(Map.TargetModel.Name)
                                      : changed(Map.TargetModel.Name),
                           {});
    return {Text, std::move(Asked), 10, ChangesRow};
  }

  Change ofComparison() {
    constexpr const char *Names[] = {"x86", "x86-tm", "armv8", "rc11"};
    std::string Name = any(Names);
    Claim Claimed{changed(Name), cat::loadModel(Name)};
    if (Random() % 2)
      std::swap(Claimed.Allows, Claimed.AlsoAllows);
    return {"compare " + Text, makeClaimProblem("", {Claimed}, {}, {}), 5,
            false};
  }

  std::mt19937 Random;
  std::string Text;
};
} // namespace

Change test::seededChange(unsigned Seed) {
  Changer Maker(Seed);
  for (unsigned Tries = 1;; ++Tries) {
    try {
      return Maker.attempt(Seed);
    } catch (const InputError &) {
      if (Tries == 1000)
        throw;
    }
  }
}
