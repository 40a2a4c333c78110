#include "passes/link/RuntimeAttributes.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

#include <set>

using namespace tmlower;
using namespace llvm;

static bool startsWithAny(StringRef Name, ArrayRef<StringRef> Prefixes) {
  return any_of(Prefixes,
                [&](StringRef Each) { return Name.starts_with(Each); });
}

bool tmlower::isHardening(Attribute Each) {
  if (Each.isStringAttribute())
    return startsWithAny(
        Each.getKindAsString(),
        {"branch-target-enforcement", "branch-protection-", "frame-pointer",
         "guarded-control-stack", "probe-stack", "ptrauth-",
         "sign-return-address", "stack-probe-size", "stack-protector-",
         "use-soft-float", "zero-call-used-regs", "backchain"});
  return is_contained({Attribute::FnRetThunkExtern, Attribute::NoImplicitFloat,
                       Attribute::NoRedZone, Attribute::ShadowCallStack,
                       Attribute::SpeculativeLoadHardening,
                       Attribute::StackProtect, Attribute::StackProtectStrong,
                       Attribute::StackProtectReq},
                      Each.getKindAsEnum());
}

static const char *baselineProcessor(const Triple &Target) {
  switch (Target.getArch()) {
  case Triple::x86_64:
    return "x86-64";
  case Triple::x86:
    return "i486";
  case Triple::aarch64:
  case Triple::aarch64_be:
  case Triple::systemz:
    return "generic";
  case Triple::ppc64le:
    return "ppc64le";
  case Triple::ppc64:
    return "ppc64";
  case Triple::riscv64:
    return "generic-rv64";
  default:
    return nullptr;
  }
}

/// A feature is kept if it restricts the code, or belongs to the ABI, and adds
/// no instruction that a processor could lack.
static bool isKeptFeature(StringRef Feature, const Triple &Target) {
  if (Target.isRISCV())
    return is_contained<StringRef>({"+64bit", "+a", "+c", "+d", "+f", "+m",
                                    "+relax", "+zicsr", "+zifencei"},
                                   Feature) ||
           Feature.starts_with("+reserve-");
  return startsWithAny(Feature,
                       {"+reserve-", "+retpoline", "+lvi-", "+seses",
                        "+harden-sls", "+soft-float", "+strict-align",
                        "+outline-atomics", "+fix-cortex-", "+tagged-globals"});
}

static std::set<StringRef> featuresOf(const Function &F) {
  auto All = split(F.getFnAttribute("target-features").getValueAsString(), ',');
  return {All.begin(), All.end()};
}

RuntimeAttributes::RuntimeAttributes(const Module &M)
    : OfFunctions(M.getContext()) {
  Triple Target(M.getTargetTriple());
  const char *Processor = baselineProcessor(Target);
  RunsAnywhere = Processor;
  // Single functions may opt out of hardening, or add to the features.
  std::optional<std::set<StringRef>> Common;
  for (const Function &F : M) {
    if (F.isDeclaration())
      continue;
    for (Attribute Each : F.getAttributes().getFnAttrs())
      if (isHardening(Each))
        OfFunctions.addAttribute(Each);
    if (!F.hasFnAttribute("target-features"))
      continue;
    std::set<StringRef> Own = featuresOf(F);
    if (!Common)
      Common = Own;
    std::erase_if(*Common, [&](StringRef Each) { return !Own.contains(Each); });
  }
  if (!RunsAnywhere)
    return;
  SmallVector<StringRef> Kept;
  for (StringRef Each : Common.value_or(std::set<StringRef>()))
    if (isKeptFeature(Each, Target) ||
        (Each.starts_with("-") && !Target.isRISCV()))
      Kept.push_back(Each);
  OfFunctions.addAttribute("target-cpu", Processor);
  OfFunctions.addAttribute("target-features", join(Kept, ","));
}
