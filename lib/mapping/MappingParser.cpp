// Turns a YAML tree into a Mapping.
#include "arch/described/UserArchitecture.h"
#include "mapping/Mapping.h"
#include "mapping/RowShape.h"
#include "support/Spelling.h"
#include "support/YamlTree.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringRef.h"

using namespace tmlower;

namespace {
constexpr unsigned MaxRowLength = 16;
constexpr unsigned MaxAlternatives = 16;

class Parser {
public:
  explicit Parser(const SourceText &Source) : Root(parseYaml(Source)) {
    Result.File = Source.name();
    Root.Where = Source.position(0);
  }

  Mapping parse() {
    Root.requireKeysAmong("a mapping", {"format", "architecture", "source",
                                        "target", "load", "store", "rmw",
                                        "fence", "cas", "transaction", "lock"});
    Root.requireFormat();
    if (const YamlTree *Named = Root.find("architecture"))
      parseArchitectureName(*Named);
    Result.SourceModel = modelName("source");
    Result.TargetModel = modelName("target");
    for (const char *Name : {"load", "store", "rmw", "fence"})
      parseSection(Name, Root.required(Name));
    Result.CasLeftOut.set();
    if (const YamlTree *Pairs = Root.find("cas"))
      parseCas(*Pairs);
    for (const char *Name : {"transaction", "lock"})
      if (const YamlTree *Rows = Root.find(Name))
        parseSection(Name, *Rows);
    checkTransactionBalance();
    Result.Target = Target;
    return Result;
  }

private:
  void parseArchitectureName(const YamlTree &Named) {
    Target = loadArchitecture(Named.scalar("an architecture's name or path"),
                              Named.Where);
    if (Target->isSource())
      throw InputError(Named.Where, "a mapping is to a processor, not to C++");
    Candidates = {Target};
  }

  Mapping::ModelName modelName(const std::string &Key) const {
    const YamlTree &Node = Root.required(Key);
    return {Node.scalar("a model's name or path"), Node.Where};
  }

  void parseSection(const std::string &Name, const YamlTree &Rows) {
    std::vector<RowId> Ids;
    std::vector<std::string> Keys;
    for (unsigned I = 0; I < NumRows; ++I)
      if (rowInfo(RowId(I)).SectionName == Name) {
        Ids.push_back(RowId(I));
        Keys.emplace_back(rowInfo(RowId(I)).Key);
      }
    if (Name == "transaction")
      Keys.emplace_back("blocks");
    Rows.requireKeysAmong("the rows of '" + Name + "'", Keys);
    for (RowId Id : Ids) {
      const YamlTree *Node = Rows.find(rowInfo(Id).Key);
      if (!Node)
        throw InputError(Rows.Where, "missing row '" + rowName(Id) + "'");
      for (const Row &Each : parseAlternatives(Id, *Node))
        add(Each);
    }
    if (const YamlTree *Blocks = Rows.find("blocks")) {
      const std::string &Kind = Blocks->scalar("'all' or 'atomic'");
      if (Kind != "all" && Kind != "atomic")
        throw InputError(Blocks->Where,
                         unknownName("kind of block", Kind, {"all", "atomic"}));
      Result.OnlyAtomicBlocks = Kind == "atomic";
    }
  }

  /// As a load, a compare-and-swap may fail or store what it read.
  void add(const Row &New) {
    std::vector<Row> &Rows = Result.Rows[unsigned(New.Id)];
    if (rowInfo(New.Id).In == Section::Load &&
        New.failing().Instructions != New.Instructions)
      Rows.push_back(New.failing());
    Rows.push_back(New);
  }

  void parseCas(const YamlTree &Pairs) {
    std::vector<std::string> Keys;
    for (unsigned Pair = 0; Pair < NumCasPairs; ++Pair)
      Keys.push_back(rowInfo(successRow(Pair)).Key);
    Pairs.requireKeysAmong("the rows of 'cas'", Keys);
    for (unsigned Pair = 0; Pair < NumCasPairs; ++Pair) {
      const YamlTree *Node = Pairs.find(Keys[Pair]);
      if (!Node)
        continue;
      bool IsList = Node->What == YamlTree::List && !Node->Items.empty();
      for (const YamlTree &Each : IsList ? Node->Items : std::span(Node, 1)) {
        parseBothWays(Pair, Each);
        requireFew(Result.alternatives(successRow(Pair)).size(), *Node);
      }
      Result.CasLeftOut.reset(Pair);
    }
  }

  void parseBothWays(unsigned Pair, const YamlTree &Node) {
    Node.requireKeysAmong("'success' and 'failure'", {"success", "failure"});
    std::vector<Row> Successes = parseAlternatives(successRow(Pair),
                                                   Node.required("success")),
                     Failures = parseAlternatives(failureRow(Pair),
                                                  Node.required("failure"));
    for (const Row &Success : Successes)
      for (const Row &Failure : Failures)
        Result.addCas(Success, Failure.failing());
  }

  static void requireFew(size_t Alternatives, const YamlTree &Node) {
    if (Alternatives > MaxAlternatives)
      throw InputError(Node.Where, "a row is over the limit of " +
                                       std::to_string(MaxAlternatives) +
                                       " alternatives");
  }

  std::vector<Row> parseAlternatives(RowId Id, const YamlTree &Node) {
    if (Node.Items.empty() || Node.Items[0].What != YamlTree::List)
      return {parseRow(Id, Node, Node.Where)};
    if (Id >= RowId::Begin)
      throw InputError(Node.Where,
                       "row '" + rowName(Id) + "' cannot have alternatives");
    requireFew(Node.Items.size(), Node);
    std::vector<Row> Rows;
    for (const YamlTree &Each : Node.Items)
      Rows.push_back(parseRow(Id, Each, Node.Where));
    return Rows;
  }

  Row parseRow(RowId Id, const YamlTree &Node, const SourcePosition &Where) {
    if (Node.What != YamlTree::List)
      throw InputError(Node.Where,
                       "row '" + rowName(Id) +
                           "' must be a list, such as [a, b] or []");
    if (Node.Items.size() > MaxRowLength)
      throw InputError(Where, "a row is over the limit of " +
                                  std::to_string(MaxRowLength) +
                                  " instructions");
    Row Parsed{Id, {}, Where};
    for (const YamlTree &Item : Node.Items)
      Parsed.Instructions.push_back(parseInstruction(Item));
    checkRowShape(Parsed);
    return Parsed;
  }

  const Instruction *parseInstruction(const YamlTree &Item) {
    std::string Name = llvm::StringRef(Item.scalar("an instruction")).lower();
    if (Name == branchInstruction()->Name)
      return branchInstruction();
    std::vector<std::string> Valid{branchInstruction()->Name};
    for (const Architecture *Own : Candidates) {
      const Instruction *Found = Own->instructionNamed(Name);
      if (Found && Target && Own != Target)
        throw InputError(Item.Where, "'" + Name + "' belongs to " + Own->Name +
                                         ", but the rows before it are for " +
                                         Target->Name);
      if (Found) {
        Target = Own;
        return Found;
      }
      for (const Instruction &Each : Own->Instructions)
        if (!Target || Own == Target)
          Valid.push_back(Each.Name);
    }
    throw InputError(Item.Where, unknownName("instruction", Name, Valid));
  }

  void checkTransactionBalance() const {
    if (!Result.hasTransactions())
      return;
    bool Begins = Result.row(RowId::Begin).holds(Instruction::Begin);
    if (Begins != Result.row(RowId::Commit).holds(Instruction::Commit))
      throw InputError(Result.row(Begins ? RowId::Commit : RowId::Begin).Where,
                       std::string("a transaction that never ") +
                           (Begins ? "commits" : "begins") +
                           " admits no execution");
  }

  YamlTree Root;
  Mapping Result;
  const Architecture *Target = nullptr;
  /// Where the file names none, its first instruction decides.
  std::vector<const Architecture *> Candidates{allArchitectures().begin(),
                                               allArchitectures().end()};
};
} // namespace

Mapping tmlower::parseMapping(const SourceText &Source) {
  return Parser(Source).parse();
}
