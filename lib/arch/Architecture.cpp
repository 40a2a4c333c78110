#include "arch/Architecture.h"

#include "arch/arm/Arm.h"
#include "arch/power/Power.h"
#include "arch/x86/X86.h"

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

bool Architecture::has(Instruction::Kind What, Tag With) const {
  return llvm::any_of(Instructions, [&](const Instruction &Each) {
    return Each.What == What && Each.Tags.has(With);
  });
}

const Architecture *tmlower::sourceLanguage() {
  static const Architecture Cpp{.Name = "C++",
                                .Flag = "c",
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

std::span<const Architecture *const> tmlower::allArchitectures() {
  // Checkpoints depend on this order, so a new one goes at the end.
  static const Architecture *const All[] = {
      sourceLanguage(), &x86::description(), &power::description(),
      &arm::description()};
  return All;
}

const Architecture *tmlower::architectureTitled(llvm::StringRef Title) {
  for (const Architecture *Each : allArchitectures())
    if (llvm::is_contained(Each->Titles, Title))
      return Each;
  return nullptr;
}

const Architecture *tmlower::architectureOf(const llvm::Triple &Target) {
  for (const Architecture *Each : allArchitectures())
    if (!Each->isSource() && Each->Compiled.IsTarget(Target))
      return Each;
  return nullptr;
}
