#include "support/YamlTree.h"

#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/YAMLParser.h"

using namespace tmlower;
namespace yaml = llvm::yaml;

namespace {
constexpr unsigned MaxDepth = 16;

class Reader {
public:
  explicit Reader(const SourceText &Source) : Source(Source) {
    Manager.setDiagHandler(
        [](const llvm::SMDiagnostic &Fault, void *Context) {
          auto &Self = *static_cast<Reader *>(Context);
          if (!Self.FirstFault)
            Self.FirstFault.emplace(Self.position(Fault.getLoc()),
                                    "bad YAML: " + Fault.getMessage().str());
        },
        this);
  }

  YamlTree read() {
    yaml::Stream Stream(Source.text(), Manager);
    auto Document = Stream.begin();
    YamlTree Root = convert(Document->getRoot(), 0);
    while (++Document != Stream.end()) {
      YamlTree Next = convert(Document->getRoot(), 0);
      if (Next.What != YamlTree::Nothing)
        throw InputError(Next.Where, "a second document; a file holds one");
    }
    throwFirstFault();
    return Root;
  }

private:
  SourcePosition position(llvm::SMLoc Location) const {
    return Source.position(
        Location.isValid() ? Location.getPointer() - Source.text().data() : 0);
  }

  void throwFirstFault() const {
    if (FirstFault)
      throw *FirstFault;
  }

  YamlTree convert(yaml::Node *Node, unsigned Depth) {
    throwFirstFault();
    YamlTree Tree;
    Tree.Where = position(Node ? Node->getSourceRange().Start : llvm::SMLoc());
    if (Depth > MaxDepth)
      throw InputError(Tree.Where, "nesting is over the limit of " +
                                       std::to_string(MaxDepth));
    if (!Node || llvm::isa<yaml::NullNode>(Node))
      return Tree;
    if (auto *Scalar = llvm::dyn_cast<yaml::ScalarNode>(Node)) {
      llvm::SmallString<32> Storage;
      Tree.What = YamlTree::Scalar;
      Tree.Text = Scalar->getValue(Storage).trim();
    } else if (auto *List = llvm::dyn_cast<yaml::SequenceNode>(Node)) {
      Tree.What = YamlTree::List;
      for (yaml::Node &Item : *List)
        Tree.Items.push_back(convert(&Item, Depth + 1));
    } else if (auto *Map = llvm::dyn_cast<yaml::MappingNode>(Node)) {
      Tree.What = YamlTree::Map;
      convertEntries(*Map, Tree, Depth + 1);
    } else {
      throw InputError(Tree.Where,
                       "aliases and block text are not supported here");
    }
    throwFirstFault();
    return Tree;
  }

  void convertEntries(yaml::MappingNode &Map, YamlTree &Tree, unsigned Depth) {
    llvm::StringSet<> Seen;
    for (yaml::KeyValueNode &Entry : Map) {
      YamlTree Key = convert(Entry.getKey(), Depth);
      if (Key.What != YamlTree::Scalar)
        throw InputError(Key.Where, "expected a name as the key");
      if (!Seen.insert(Key.Text).second)
        throw InputError(Key.Where, "duplicate key '" + Key.Text + "'");
      YamlTree Value = convert(Entry.getValue(), Depth);
      // LLVM places a collection at the token after its start.
      if (Value.What != YamlTree::Scalar)
        Value.Where = Key.Where;
      Tree.Keys.push_back(std::move(Key));
      Tree.Items.push_back(std::move(Value));
    }
  }

  const SourceText &Source;
  llvm::SourceMgr Manager;
  std::optional<InputError> FirstFault;
};
} // namespace

const YamlTree *YamlTree::find(const std::string &Key) const {
  for (size_t I = 0; I < Keys.size(); ++I)
    if (Keys[I].Text == Key)
      return &Items[I];
  return nullptr;
}

const YamlTree &YamlTree::required(const std::string &Key) const {
  if (const YamlTree *Value = find(Key))
    return *Value;
  throw InputError(Where, "missing key '" + Key + "'");
}

const std::string &YamlTree::scalar(const std::string &Expected) const {
  if (What != Scalar || Text.empty())
    throw InputError(Where, "expected " + Expected);
  return Text;
}

void YamlTree::requireKeysAmong(const std::string &Expected,
                                const std::vector<std::string> &Valid) const {
  if (What != Map)
    throw InputError(Where, "expected " + Expected + ", as 'key: value' lines");
  for (const YamlTree &Key : Keys)
    if (!llvm::is_contained(Valid, Key.Text))
      throw InputError(Key.Where, unknownName("key", Key.Text, Valid));
}

void YamlTree::requireFormat() const {
  if (const YamlTree *Format = find("format"))
    if (Format->scalar("a format number") != "1")
      throw InputError(Format->Where, "this release reads format 1 only");
}

YamlTree tmlower::parseYaml(const SourceText &Source) {
  return Reader(Source).read();
}
