#include "litmus/Unmodelled.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

namespace {
struct Topic {
  const char *Name;
  /// Both are separated by spaces. Of a word, only the start need match.
  const char *Variants, *Words;
};

constexpr Topic Topics[] = {
    {"memory tagging", "memtag mte async asym asymm", "tag( :red :green :blue"},
    {"page tables", "vmsa kvm", "PTE( TTD( PA( pteval_t parel1_t"},
    {"vectors or floating point", "neon sve sme", "float16 float32 float64"},
    {"instruction fetch", "ifetch self", "ins_t instr: label:"},
    {"exceptions", "", "Fault( fault("},
    {"kernel C", "lkmmv1 lkmmv2",
     "READ_ONCE WRITE_ONCE smp_ rcu_ srcu_ synchronize_rcu spin_lock "
     "spinlock_t "
     "atomic_t ATOMIC_INIT xchg_ cmpxchg_"}};
} // namespace

static void refuse(Cursor At, StringRef What, const Topic &Needed) {
  At.fail("'" + What.str() + "' needs " + Needed.Name +
          ", which tmcheck does not model");
}

void litmus::refuseUnmodelledVariants(Cursor Header) {
  // These only lift limits of herd's.
  constexpr StringRef Harmless[] = {"mixed", "dontcheckmixed", "s128",
                                    "telechat", "fatal"};
  for (; !Header.atEnd(); Header.skip(Header.rest().split('\n').first.size())) {
    auto [Key, Names] = Header.rest().split('\n').first.split('=');
    if (!Key.trim().equals_insensitive("variant"))
      continue;
    for (StringRef Given : llvm::split(Names, ',')) {
      std::string Name = Given.trim().lower();
      if (Name.empty() || llvm::is_contained(Harmless, Name))
        continue;
      for (const Topic &Each : Topics)
        if (llvm::is_contained(llvm::split(Each.Variants, ' '), Name))
          refuse(Header, Given.trim(), Each);
      Header.fail("the variant '" + Given.trim().str() + "' is not supported");
    }
  }
}

void litmus::refuseUnmodelledWords(Cursor In) {
  for (; !In.atEnd(); In.skip(std::max<size_t>(In.peekWord().size(), 1)))
    for (const Topic &Each : Topics)
      for (StringRef Start : llvm::split(Each.Words, ' '))
        if (In.rest().starts_with(Start))
          refuse(In, In.peekWord().empty() ? Start : In.peekWord(), Each);
}
