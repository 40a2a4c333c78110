// Turns a YAML tree into a Mapping.
#include "mapping/Mapping.h"
#include "mapping/RowShape.h"
#include "mapping/YamlTree.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringRef.h"

using namespace tmlower;

namespace {
constexpr unsigned MaxRowLength = 16;
constexpr unsigned MaxAlternatives = 16;

void checkKeys(const YamlTree &Map, const std::string &What,
               const std::vector<std::string> &Valid) {
  if (Map.What != YamlTree::Map)
    throw InputError(Map.Where, "expected " + What + ", as 'key: value' lines");
  for (const YamlTree &Key : Map.Keys)
    if (!llvm::is_contained(Valid, Key.Text))
      throw InputError(Key.Where, unknownName("key", Key.Text, Valid));
}

const std::string &scalar(const YamlTree &Node, const std::string &What) {
  if (Node.What != YamlTree::Scalar || Node.Text.empty())
    throw InputError(Node.Where, "expected " + What);
  return Node.Text;
}

class Parser {
public:
  explicit Parser(const SourceText &Source) : Root(parseYaml(Source)) {
    Result.File = Source.name();
    Root.Where = Source.position(0);
  }

  Mapping parse() {
    checkKeys(Root, "a mapping",
              {"format", "source", "target", "load", "store", "rmw", "fence",
               "transaction", "lock"});
    if (const YamlTree *Format = Root.find("format"))
      if (scalar(*Format, "a format number") != "1")
        throw InputError(Format->Where, "this release reads format 1 only");
    Result.SourceModel = modelName("source");
    Result.TargetModel = modelName("target");
    for (const char *Name : {"load", "store", "rmw", "fence"})
      parseSection(Name, required(Name));
    for (const char *Name : {"transaction", "lock"})
      if (const YamlTree *Rows = Root.find(Name))
        parseSection(Name, *Rows);
    checkTransactionBalance();
    Result.Target = Target;
    return Result;
  }

private:
  const YamlTree &required(const std::string &Key) const {
    if (const YamlTree *Value = Root.find(Key))
      return *Value;
    throw InputError(Root.Where, "missing key '" + Key + "'");
  }

  Mapping::ModelName modelName(const std::string &Key) const {
    const YamlTree &Node = required(Key);
    return {scalar(Node, "a model's name or path"), Node.Where};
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
    checkKeys(Rows, "the rows of '" + Name + "'", Keys);
    for (RowId Id : Ids) {
      const YamlTree *Node = Rows.find(rowInfo(Id).Key);
      if (!Node)
        throw InputError(Rows.Where, "missing row '" + rowName(Id) + "'");
      parseAlternatives(Id, *Node);
    }
    if (const YamlTree *Blocks = Rows.find("blocks")) {
      const std::string &Kind = scalar(*Blocks, "'all' or 'atomic'");
      if (Kind != "all" && Kind != "atomic")
        throw InputError(Blocks->Where,
                         unknownName("kind of block", Kind, {"all", "atomic"}));
      Result.OnlyAtomicBlocks = Kind == "atomic";
    }
  }

  void parseAlternatives(RowId Id, const YamlTree &Node) {
    std::vector<Row> &Rows = Result.Rows[unsigned(Id)];
    if (Node.Items.empty() || Node.Items[0].What != YamlTree::List) {
      Rows.push_back(parseRow(Id, Node, Node.Where));
      return;
    }
    if (Id >= RowId::Begin)
      throw InputError(Node.Where,
                       "row '" + rowName(Id) + "' cannot have alternatives");
    if (Node.Items.size() > MaxAlternatives)
      throw InputError(Node.Where, "a row is over the limit of " +
                                       std::to_string(MaxAlternatives) +
                                       " alternatives");
    for (const YamlTree &Each : Node.Items)
      Rows.push_back(parseRow(Id, Each, Node.Where));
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
    std::string Name = llvm::StringRef(scalar(Item, "an instruction")).lower();
    const Instruction *Found = findInstruction(Name);
    if (!Found) {
      std::vector<std::string> Valid;
      for (const Instruction *Each : allInstructions())
        if (!Target || !Each->target() || Each->target() == Target)
          Valid.emplace_back(Each->Name);
      throw InputError(Item.Where, unknownName("instruction", Name, Valid));
    }
    const Architecture *Own = Found->target();
    if (!Target)
      Target = Own;
    if (Own && Own != Target)
      throw InputError(Item.Where, "'" + Name + "' belongs to " + Own->Name +
                                       ", but the rows before it are for " +
                                       Target->Name);
    return Found;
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
};
} // namespace

Mapping tmlower::parseMapping(const SourceText &Source) {
  return Parser(Source).parse();
}
