#include "arch/Architecture.h"

#include "arch/ArchitectureFile.h"
#include "arch/arm/Arm.h"
#include "arch/power/Power.h"
#include "arch/riscv/Riscv.h"
#include "arch/x86/X86.h"
#include "support/ShippedFile.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

const Instruction *Architecture::instruction(Instruction::Kind What,
                                             TagSet Tags,
                                             TagSet WriteTags) const {
  for (const Instruction &Each : Instructions)
    if (Each.What == What && Each.Tags == Tags && Each.WriteTags == WriteTags)
      return &Each;
  return nullptr;
}

const Instruction *
Architecture::instructionNamed(std::string_view Wanted) const {
  auto Found = std::ranges::find(Instructions, Wanted, &Instruction::Name);
  return Found == Instructions.end() ? nullptr : &*Found;
}

std::string Architecture::structure() const {
  std::string Text = Name + " " + std::to_string(int(StatusDependsOn)) +
                     std::to_string(RmwIsOneEvent) + "\n";
  for (const Set &Each : Sets)
    Text += Each.Name + " ";
  for (const Instruction &Each : Instructions) {
    Text += "\n" + Each.Name;
    for (uint64_t Part : {uint64_t(Each.What), Each.Tags.bits(),
                          Each.WriteTags.bits(), uint64_t(Each.Cost)})
      Text += " " + std::to_string(Part);
    if (Each.Failing)
      Text += " fails " + std::to_string(Each.Failing->Tags.bits());
    for (const Instruction *Weaker : Each.Covers)
      Text += " " + Weaker->Name;
  }
  return Text + "\n";
}

bool Architecture::has(Instruction::Kind What, Tag With) const {
  return llvm::any_of(Instructions, [&](const Instruction &Each) {
    return Each.What == What && Each.Tags.has(With);
  });
}

bool Architecture::has(Instruction::Kind What) const {
  return std::ranges::count(Instructions, What, &Instruction::What) > 0;
}

const Architecture *tmlower::sourceLanguage() {
  static const Architecture Cpp{.Name = "C++",
                                .Titles = {"C"},
                                .Model = "rc11",
                                .TransactionalModel = "cpp-tm",
                                .Sets = {{"A", Tag::A},
                                         {"RLX", Tag::Relaxed},
                                         {"ACQ", Tag::Acquire},
                                         {"REL", Tag::Release},
                                         {"ACQ_REL", Tag::AcqRel},
                                         {"SC", Tag::SeqCst},
                                         {"NOACQ", Tag::BlockNoAcquire},
                                         {"NOREL", Tag::BlockNoRelease}},
                                .Labels = {{Tag::Relaxed, "relaxed"},
                                           {Tag::Acquire, "acquire"},
                                           {Tag::Release, "release"},
                                           {Tag::AcqRel, "acq_rel"},
                                           {Tag::SeqCst, "seq_cst"},
                                           {Tag::BlockNoAcquire, "noacq"},
                                           {Tag::BlockNoRelease, "norel"}}};
  return &Cpp;
}

static std::vector<const Architecture *> readShipped() {
  // Checkpoints depend on this order, so a new one goes at the end.
  const std::pair<std::string, Architecture> Parts[] = {
      {"x86.yaml", x86::description()},
      {"power.yaml", power::description()},
      {"armv8.yaml", arm::description()},
      {"riscv.yaml", riscv::description()}};
  static std::vector<std::unique_ptr<Architecture>> Owned;
  std::vector<const Architecture *> All{sourceLanguage()};
  for (const auto &[File, Known] : Parts) {
    auto Shipped =
        std::ranges::find(shipped_architectures(), File, &ShippedFile::Name);
    Architecture &New = *Owned.emplace_back(
        parseArchitecture({"architectures/" + File, Shipped->Text}, Known));
    New.Number = int64_t(All.size());
    All.push_back(&New);
  }
  return All;
}

std::span<const Architecture *const> tmlower::allArchitectures() {
  static const std::vector<const Architecture *> All = readShipped();
  return All;
}

const Architecture *tmlower::architectureNamed(llvm::StringRef Name) {
  for (const Architecture *Each : allArchitectures())
    if (Name.equals_insensitive(Each->Name))
      return Each;
  return nullptr;
}

const Architecture *tmlower::architectureTitled(llvm::StringRef Title) {
  for (const Architecture *Each : allArchitectures())
    for (const std::string &Own : Each->Titles)
      if (Title.equals_insensitive(Own))
        return Each;
  return nullptr;
}

const Architecture *tmlower::architectureOf(const llvm::Triple &Target) {
  for (const Architecture *Each : allArchitectures())
    if (!Each->isSource() && Each->Compiled.IsTarget(Target))
      return Each;
  return nullptr;
}
