#include "arch/ArchitectureFile.h"

#include "support/Spelling.h"
#include "support/YamlTree.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <bit>

using namespace tmlower;
using llvm::StringRef;
using I = Instruction;

namespace {
constexpr unsigned MaxInstructions = 128, MaxNameLength = 32, MaxCost = 100;

template <typename T>
T chooseFrom(std::initializer_list<std::pair<const char *, T>> Choices,
             const YamlTree &Node, const std::string &What) {
  std::vector<std::string> Valid;
  for (auto [Name, Meaning] : Choices) {
    if (Node.scalar("a " + What) == Name)
      return Meaning;
    Valid.emplace_back(Name);
  }
  throw InputError(Node.Where, unknownName(What, Node.Text, Valid));
}

/// Models and litmus tests must be able to spell it.
const std::string &nameIn(const YamlTree &Node, const std::string &What) {
  const std::string &Name = Node.scalar(What);
  if (!llvm::isAlpha(Name[0]) || !llvm::all_of(Name, [](char Each) {
        return llvm::isAlnum(Each) || StringRef("_.-").contains(Each);
      }))
    throw InputError(Node.Where,
                     What + " is a letter, and then letters, digits, '_', '.' "
                            "or '-'");
  if (Name.size() > MaxNameLength)
    throw InputError(Node.Where, "a name is over the limit of " +
                                     std::to_string(MaxNameLength) +
                                     " characters");
  return Name;
}

std::span<const YamlTree> listAt(const YamlTree &Entry, const char *Key) {
  const YamlTree *List = Entry.find(Key);
  if (List && List->What != YamlTree::List)
    throw InputError(List->Where, "'" + std::string(Key) +
                                      "' must be a list, such as [a, b] or []");
  return List ? List->Items : std::span<const YamlTree>();
}

class Parser {
public:
  Parser(const SourceText &Source, Architecture &Result)
      : Root(parseYaml(Source)), Result(Result) {
    Root.Where = Source.position(0);
  }

  void parse() {
    Root.requireKeysAmong("an architecture",
                          {"format", "name", "status-depends-on",
                           "rmw-is-one-event", "instructions"});
    Root.requireFormat();
    Result.Name = nameIn(Root.required("name"), "an architecture's name");
    parseOptions();
    const YamlTree &All = Root.required("instructions");
    if (All.What != YamlTree::Map)
      throw InputError(
          All.Where, "expected the instructions, as 'name: {does: ...}' lines");
    if (All.Keys.size() > MaxInstructions)
      throw InputError(All.Keys[MaxInstructions].Where,
                       "this is over the limit of " +
                           std::to_string(MaxInstructions) + " instructions");
    Result.Instructions.clear();
    for (auto [Key, Entry] : llvm::zip(All.Keys, All.Items))
      Result.Instructions.push_back(parseInstruction(Key, Entry));
    for (size_t At = All.Items.size(); At-- > 0;)
      parseReferences(Result.Instructions[At], All.Items[At]);
    requireKinds(All);
  }

private:
  void parseOptions() {
    using enum Architecture::Status;
    if (const YamlTree *Status = Root.find("status-depends-on"))
      Result.StatusDependsOn = chooseFrom<Architecture::Status>(
          {{"nothing", Nothing}, {"load", Load}, {"store", Store}}, *Status,
          "dependency");
    if (const YamlTree *IsOne = Root.find("rmw-is-one-event"))
      Result.RmwIsOneEvent = chooseFrom<bool>(
          {{"true", true}, {"false", false}}, *IsOne, "truth value");
  }

  Instruction parseInstruction(const YamlTree &Key, const YamlTree &Entry) {
    std::string Name = StringRef(nameIn(Key, "an instruction's name")).lower();
    if (llvm::is_contained<StringRef>(
            {"ctrl", "exists", "forall", "final", "locations", "filter"},
            StringRef(Name).split('-').first))
      throw InputError(Key.Where, "'" + Name +
                                      "' already has a meaning in mappings or "
                                      "litmus tests");
    if (Result.instructionNamed(Name))
      throw InputError(Key.Where, "duplicate instruction '" + Name + "'");
    Entry.requireKeysAmong("what '" + Name + "' does",
                           {"does", "sets", "read-sets", "write-sets",
                            "fails-as", "covers", "cost"});
    Instruction New{Name, chooseFrom<I::Kind>(
                              {{"load", I::Load},
                               {"store", I::Store},
                               {"load-exclusive", I::LoadExclusive},
                               {"store-exclusive", I::StoreExclusive},
                               {"rmw", I::Swap},
                               {"fence", I::Fence},
                               {"begin", I::Begin},
                               {"commit", I::Commit}},
                              Entry.required("does"), "kind of instruction")};
    parseSets(New, Entry);
    if (const YamlTree *Cost = Entry.find("cost"))
      if (StringRef(Cost->scalar("a cost")).getAsInteger(10, New.Cost) ||
          New.Cost > MaxCost)
        throw InputError(Cost->Where, "expected a cost from 0 to " +
                                          std::to_string(MaxCost));
    return New;
  }

  void parseSets(Instruction &New, const YamlTree &Entry) {
    auto Sets = [&](const char *Key, bool Applies, const char *Event) {
      TagSet Tags;
      for (const YamlTree &Each : listAt(Entry, Key)) {
        if (!Applies)
          throw InputError(Each.Where, "'" + New.Name + "' makes no " + Event +
                                           " to be in a set");
        Tags.add(tagOf(Each, New));
      }
      return Tags;
    };
    bool IsFence = New.What == I::Fence;
    TagSet Both = Sets("sets", New.reads() || New.writes() || IsFence, "event"),
           Read = Both | Sets("read-sets", New.reads(), "read"),
           Write = Both | Sets("write-sets", New.writes(), "write");
    if (Result.RmwIsOneEvent)
      Read = Write = Read | Write;
    Write.remove(Tag::NoReturn);
    TagSet Ordering = (Read | Write).without({Tag::NoReturn, Tag::Exclusive});
    New.Cost = IsFence ? 4
                       : 1 + 3 * (New.What == I::Swap) +
                             2 * std::popcount(Ordering.bits());
    TagSet Implied =
        New.What == I::Swap ? TagSet{Tag::SingleInstruction}
        : New.What == I::LoadExclusive || New.What == I::StoreExclusive
            ? TagSet{Tag::Exclusive}
            : TagSet();
    New.Tags = New.reads() || IsFence ? Read | Implied : TagSet();
    New.WriteTags = New.writes() ? Write | Implied : TagSet();
  }

  Tag tagOf(const YamlTree &Node, const Instruction &Of) {
    const std::string &Name = nameIn(Node, "a set's name");
    auto Known = std::ranges::find(Result.Sets, Name, &Architecture::Set::Name);
    Tag Found = Known != Result.Sets.end() ? Known->Members
                : Name == "X"              ? Tag::Exclusive
                : Name == "AMO"            ? Tag::SingleInstruction
                                           : introduce(Node);
    bool IsPaired =
        Of.What != I::Load && Of.What != I::Store && Of.What != I::Fence;
    if ((Found == Tag::Exclusive && !IsPaired) ||
        (Found == Tag::SingleInstruction && Of.What != I::Swap) ||
        (Found == Tag::NoReturn && Of.What != I::Swap && Of.What != I::Load))
      throw InputError(Node.Where,
                       "the set '" + Name +
                           "' has a meaning that does not fit what '" +
                           Of.Name + "' does");
    return Found;
  }

  Tag introduce(const YamlTree &Node) {
    if (llvm::is_contained<StringRef>(
            {"R", "W", "M", "F", "IW", "FW", "STXN", "FTXN"}, Node.Text))
      throw InputError(Node.Where,
                       "every model already has the set '" + Node.Text + "'");
    unsigned Next = unsigned(Tag::FirstOwn);
    for (const Architecture::Set &Each : Result.Sets)
      Next = std::max(Next, unsigned(Each.Members) + 1);
    if (Next == NumTags)
      throw InputError(Node.Where,
                       "this is over the limit of " +
                           std::to_string(NumTags - unsigned(Tag::FirstOwn)) +
                           " sets");
    Tag New = Node.Text == "NoRet" ? Tag::NoReturn : Tag(Next);
    Result.Sets.push_back({Node.Text, New, Node.Where});
    Result.Labels.push_back({New, Node.Text});
    return New;
  }

  const Instruction &referredToBy(const YamlTree &Node) const {
    std::string Name = StringRef(Node.scalar("an instruction")).lower();
    if (const Instruction *Found = Result.instructionNamed(Name))
      return *Found;
    std::vector<std::string> Valid;
    for (const Instruction &Each : Result.Instructions)
      Valid.push_back(Each.Name);
    throw InputError(Node.Where, unknownName("instruction", Name, Valid));
  }

  /// Those further down the file are complete by now.
  void parseReferences(Instruction &Own, const YamlTree &Entry) const {
    if (const YamlTree *Named = Entry.find("fails-as")) {
      const Instruction &Load = referredToBy(*Named);
      if (Own.What != I::Swap || Load.What != I::Load)
        throw InputError(Named->Where,
                         "only an 'rmw' can fail, and only as a 'load'");
      Own.Failing = std::make_shared<Instruction>(
          Instruction{Own.Name, I::Load, Load.Tags, {}, Own.Cost});
    }
    for (const YamlTree &Each : listAt(Entry, "covers")) {
      const Instruction &Weaker = referredToBy(Each);
      if (Weaker.What != Own.What || &Weaker <= &Own || Weaker.actsAs(Own))
        throw InputError(Each.Where,
                         "an instruction can cover only others of its kind, "
                         "with other sets, that stand below it");
      for (const Instruction &Other : Result.Instructions)
        if ((&Other == &Weaker || Weaker.covers(&Other)) && !Own.covers(&Other))
          Own.Covers.push_back(&Other);
    }
  }

  void requireKinds(const YamlTree &All) const {
    auto Require = [&](bool Holds, const std::string &Cause) {
      if (!Holds)
        throw InputError(All.Where, Cause);
    };
    Require(Result.has(I::Load), "no instruction does 'load'");
    Require(Result.has(I::Store), "no instruction does 'store'");
    Require(Result.has(I::LoadExclusive) == Result.has(I::StoreExclusive),
            "'load-exclusive' and 'store-exclusive' need each other");
    Require(Result.has(I::Begin) == Result.has(I::Commit),
            "'begin' and 'commit' need each other");
  }

  YamlTree Root;
  Architecture &Result;
};
} // namespace

std::unique_ptr<Architecture>
tmlower::parseArchitecture(const SourceText &Source,
                           const Architecture &Known) {
  auto Result = std::make_unique<Architecture>(Known);
  Parser(Source, *Result).parse();
  return Result;
}

std::string tmlower::nameOfArchitectureIn(const SourceText &Source) {
  YamlTree Root = parseYaml(Source);
  const YamlTree *Name = Root.find("name");
  return Name && Root.find("instructions") ? Name->Text : "";
}
