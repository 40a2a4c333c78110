#include "encoding/ExecutionFeatures.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

ExecutionFeatures::ExecutionFeatures(const Architecture *Language,
                                     std::span<const cat::Model *const> Models)
    : Language(Language) {
  auto Seen = [&](auto... Names) {
    return llvm::any_of(Models, [&](const cat::Model *M) {
      return (M->mentions(Names) || ...);
    });
  };
  bool HasOrders =
      Language->isSource() || Language->has(Instruction::Load, Tag::A);
  FailedTransactions = Seen(Base::Ftxn, Tag::Failed);
  Transactions = FailedTransactions || Seen(Base::Stxn, Tag::Committed);
  Rmw =
      Seen(Base::Rmw, Tag::Exclusive, Tag::SingleInstruction) ||
      (!HasOrders && Language->has(Instruction::Swap, Tag::A) && Seen(Tag::A));
  Annotations =
      Language->isSource() && Seen(Tag::BlockNoAcquire, Tag::BlockNoRelease);
  Addr = Seen(Base::Addr);
  Data = Seen(Base::Data);
  Ctrl = Seen(Base::Ctrl);
  Orders =
      (Language->isSource() && Seen(Tag::Fence, Tag::Relaxed, Tag::Acquire,
                                    Tag::Release, Tag::AcqRel, Tag::SeqCst)) ||
      (HasOrders && Seen(Tag::A, Tag::StoreRelease, Tag::AcquirePC));
  if (llvm::any_of(Language->Barriers, [&](const Architecture::Barrier &Each) {
        return Seen(Each.Kind, Tag::Fence);
      }))
    Fences = Language->Barriers;
}
