#include "mapping/Mapping.h"

#include "support/ShippedFile.h"
#include "support/Spelling.h"

#include "llvm/Support/FileSystem.h"

#include <algorithm>

using namespace tmlower;

const RowInfo &tmlower::rowInfo(RowId Id) {
  using enum Section;
  static const RowInfo Table[NumRows] = {
      {Load, "load", "plain"},
      {Load, "load", "relaxed", Tag::Relaxed},
      {Load, "load", "acquire", Tag::Acquire},
      {Load, "load", "seq_cst", Tag::SeqCst},
      {Store, "store", "plain"},
      {Store, "store", "relaxed", Tag::Relaxed},
      {Store, "store", "release", Tag::Release},
      {Store, "store", "seq_cst", Tag::SeqCst},
      {Rmw, "rmw", "relaxed", Tag::Relaxed},
      {Rmw, "rmw", "acquire", Tag::Acquire},
      {Rmw, "rmw", "release", Tag::Release},
      {Rmw, "rmw", "acq_rel", Tag::AcqRel},
      {Rmw, "rmw", "seq_cst", Tag::SeqCst},
      {Fence, "fence", "acquire", Tag::Acquire},
      {Fence, "fence", "release", Tag::Release},
      {Fence, "fence", "acq_rel", Tag::AcqRel},
      {Fence, "fence", "seq_cst", Tag::SeqCst},
      {Transaction, "transaction", "begin"},
      {Transaction, "transaction", "commit"},
      {Lock, "lock", "acquire"},
      {Lock, "lock", "release"},
      {Lock, "lock", "subscribe"},
  };
  return Table[unsigned(Id)];
}

std::string tmlower::rowName(RowId Id) {
  return std::string(rowInfo(Id).SectionName) + "." + rowInfo(Id).Key;
}

bool Row::holds(Instruction::Kind What) const {
  return std::ranges::count(Instructions, What, &Instruction::What) > 0;
}

std::string Row::str() const {
  std::string Text;
  for (const Instruction *Each : Instructions)
    (Text += Text.empty() ? "" : ", ") += Each->Name;
  return "[" + Text + "]";
}

void Mapping::requireLock(const std::string &NeededBy) const {
  if (!hasTransactions() || !hasLock())
    throw InputError(
        {File, 1, 1},
        "missing row '" +
            rowName(hasTransactions() ? RowId::LockAcquire : RowId::Begin) +
            "', which " + NeededBy + " needs");
}

void Mapping::addAlternative(const Row &New) {
  std::vector<Row> &Known = Rows[unsigned(New.Id)];
  if (std::ranges::count(Known, New.Instructions, &Row::Instructions) == 0)
    Known.push_back(New);
}

void Mapping::mixWith(const Mapping &Other) {
  if (Other.Target != Target)
    throw InputError(
        Other.TargetModel.Where,
        "this mapping is for " + Other.Target->Name + ", but " + File +
            " is for " +
            (Target->Name == Other.Target->Name ? "another " : "") +
            Target->Name);
  File += " + " + Other.File;
  if (Other.hasTransactions())
    OnlyAtomicBlocks =
        Other.OnlyAtomicBlocks && (OnlyAtomicBlocks || !hasTransactions());
  for (unsigned Id = 0; Id < NumRows; ++Id)
    for (const Row &New : Other.Rows[Id])
      addAlternative(New);
}

std::string Mapping::rowsText() const {
  std::string Text;
  for (unsigned Id = 0; Id < NumRows; ++Id) {
    const RowInfo &Info = rowInfo(RowId(Id));
    if (Rows[Id].empty())
      continue;
    if (Id == 0 || rowInfo(RowId(Id - 1)).In != Info.In)
      (Text += Info.SectionName) += ":\n";
    if (RowId(Id) == RowId::Begin && OnlyAtomicBlocks)
      Text += "  blocks: atomic\n";
    std::string Lists;
    for (const Row &Each : Rows[Id])
      Lists += (Lists.empty() ? "" : ", ") + Each.str();
    Text += std::string("  ") + Info.Key + ": " +
            (Rows[Id].size() == 1 ? Lists : "[" + Lists + "]") + "\n";
  }
  return Text;
}

static std::optional<Mapping> findShipped(const std::string &Name) {
  for (const ShippedFile &File : shipped_mappings())
    if (File.Name == Name + ".yaml")
      return parseMapping({"mappings/" + Name + ".yaml", File.Text});
  return std::nullopt;
}

Mapping tmlower::loadMapping(const std::string &NameOrPath) {
  if (NameOrPath.find_first_of("./") != std::string::npos ||
      llvm::sys::fs::is_regular_file(NameOrPath))
    return parseMapping(SourceText::read(NameOrPath));
  if (std::optional<Mapping> Shipped = findShipped(NameOrPath))
    return *Shipped;
  throw InputError(unknownName("mapping", NameOrPath, shippedMappingNames()));
}

Mapping tmlower::shippedMapping(const Architecture *Target) {
  return findShipped(llvm::StringRef(Target->Name).lower()).value();
}

std::vector<std::string> tmlower::shippedMappingNames() {
  std::vector<std::string> Names;
  for (const ShippedFile &File : shipped_mappings())
    Names.emplace_back(File.Name.substr(0, File.Name.rfind('.')));
  return Names;
}
