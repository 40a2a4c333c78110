#include "mapping/Mapping.h"

#include "support/ShippedFile.h"
#include "support/Spelling.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

#include <algorithm>

using namespace tmlower;

static std::vector<RowInfo> withCasRows(std::vector<RowInfo> Table) {
  std::vector<RowInfo> Added;
  for (const RowInfo &Success : Table)
    for (const RowInfo &Failure : Table)
      if (Success.In == Section::Rmw && Failure.In == Section::Load &&
          Failure.Order)
        for (const RowInfo *Like : {&Success, &Failure})
          Added.push_back({Like->In, "cas", Success.Key + "/" + Failure.Key,
                           Like->Order,
                           CasOrders{*Success.Order, *Failure.Order}});
  Table.insert(Table.begin() + unsigned(RowId::FirstCas), Added.begin(),
               Added.end());
  return Table;
}

const RowInfo &tmlower::rowInfo(RowId Id) {
  using enum Section;
  static const std::vector<RowInfo> Table = withCasRows({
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
  });
  return Table[unsigned(Id)];
}

std::string tmlower::rowName(RowId Id) {
  const RowInfo &Info = rowInfo(Id);
  return Info.SectionName + ("." + Info.Key) +
         (Info.isFailure() ? ".failure"
          : Info.Cas       ? ".success"
                           : "");
}

bool Row::holds(Instruction::Kind What) const {
  return std::ranges::count(Instructions, What, &Instruction::What) > 0;
}

Row Row::failing() const {
  Row Changed = *this;
  for (const Instruction *&Each : Changed.Instructions)
    Each = Each->Failing ? Each->Failing.get() : Each;
  return Changed;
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
  auto Same = std::ranges::find(Known, New.Instructions, &Row::Instructions);
  (Same == Known.end() ? Known.emplace_back(New) : *Same).Widths |= New.Widths;
}

void Mapping::addCas(const Row &Success, const Row &Failure) {
  std::vector<Row> &Successes = Rows[unsigned(Success.Id)],
                   &Failures = Rows[unsigned(Failure.Id)];
  for (auto [One, Other] : llvm::zip(Successes, Failures))
    if (One.Instructions == Success.Instructions &&
        Other.Instructions == Failure.Instructions) {
      One.Widths = Other.Widths |= Failure.Widths;
      return;
    }
  Successes.push_back(Success);
  Failures.push_back(Failure);
}

Mapping Mapping::withoutCas() const {
  Mapping Rest = *this;
  std::fill_n(Rest.Rows.begin() + unsigned(RowId::FirstCas), 2 * NumCasPairs,
              std::vector<Row>());
  Rest.CasLeftOut.set();
  return Rest;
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
      if (!rowInfo(New.Id).Cas)
        addAlternative(New);
  for (unsigned Pair = 0; Pair < NumCasPairs; ++Pair)
    for (auto [Success, Failure] :
         llvm::zip(Other.alternatives(successRow(Pair)),
                   Other.alternatives(failureRow(Pair))))
      addCas(Success, Failure);
  CasLeftOut |= Other.CasLeftOut;
}

static std::string alternativesText(const Mapping &Map, RowId Id) {
  std::vector<std::string> All;
  bool IsCas = rowInfo(Id).Cas.has_value();
  for (auto [Index, Each] : llvm::enumerate(Map.alternatives(Id)))
    if (IsCas)
      All.push_back("{success: " + Each.str() + ", failure: " +
                    Map.alternatives(partnerRow(Id))[Index].str() + "}");
    // A load's compare-and-swap is two rows with one spelling.
    else if (!llvm::is_contained(All, Each.str()) ||
             llvm::none_of(Each.Instructions,
                           std::mem_fn(&Instruction::Failing)))
      All.push_back(Each.str());
  return All.size() == 1 ? " " + All[0]
         : IsCas         ? "\n    - " + llvm::join(All, "\n    - ")
                         : " [" + llvm::join(All, ", ") + "]";
}

static std::string sectionsText(const Mapping &Map, RowId First, RowId End) {
  std::string Text, Heading;
  for (unsigned Id = unsigned(First); Id < unsigned(End); ++Id) {
    const RowInfo &Info = rowInfo(RowId(Id));
    if (Map.Rows[Id].empty() || Info.isFailure())
      continue;
    if (std::exchange(Heading, Info.SectionName) != Info.SectionName)
      Text += Heading + ":\n";
    if (RowId(Id) == RowId::Begin && Map.OnlyAtomicBlocks)
      Text += "  blocks: atomic\n";
    Text += "  " + Info.Key + ":" + alternativesText(Map, RowId(Id)) + "\n";
  }
  return Text;
}

std::string Mapping::rowsText() const {
  return sectionsText(*this, RowId::LoadPlain, RowId::FirstCas) +
         sectionsText(*this, RowId::Begin, RowId::Count) +
         sectionsText(*this, RowId::FirstCas, RowId::Begin);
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
