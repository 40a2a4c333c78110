#include "encoding/ExecutionFeatures.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

bool tmlower::subsumesFence(Tag Strong, Tag Weak) {
  return (Strong == Tag::Sync && Weak == Tag::LwSync) ||
         (Strong == Tag::DmbFull &&
          (Weak == Tag::DmbLoad || Weak == Tag::DmbStore));
}

ExecutionFeatures::ExecutionFeatures(Arch Language,
                                     std::span<const cat::Model *const> Models)
    : Language(Language) {
  auto Seen = [&](auto... Names) {
    return llvm::any_of(Models, [&](const cat::Model *M) {
      return (M->mentions(Names) || ...);
    });
  };
  FailedTransactions = Seen(Base::Ftxn, Tag::Failed);
  Transactions = FailedTransactions || Seen(Base::Stxn, Tag::Committed);
  Rmw = Seen(Base::Rmw, Tag::Exclusive, Tag::SingleInstruction) ||
        (Language == Arch::X86 && Seen(Tag::A));
  Annotations =
      Language == Arch::Cpp && Seen(Tag::BlockNoAcquire, Tag::BlockNoRelease);
  Addr = Seen(Base::Addr);
  Data = Seen(Base::Data);
  Ctrl = Seen(Base::Ctrl);
  Orders =
      (Language == Arch::Cpp && Seen(Tag::Fence, Tag::Relaxed, Tag::Acquire,
                                     Tag::Release, Tag::AcqRel, Tag::SeqCst)) ||
      ((Language == Arch::Cpp || Language == Arch::ARMv8) &&
       Seen(Tag::A, Tag::StoreRelease, Tag::AcquirePC));
  const std::vector<Tag> All[] = {
      {},
      {Tag::MFence},
      {Tag::Sync, Tag::LwSync, Tag::ISync},
      {Tag::DmbFull, Tag::DmbLoad, Tag::DmbStore, Tag::Isb}};
  if (llvm::any_of(All[int(Language)],
                   [&](Tag Each) { return Seen(Each, Tag::Fence); }))
    Fences = All[int(Language)];
}
