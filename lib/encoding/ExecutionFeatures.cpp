#include "encoding/ExecutionFeatures.h"

#include "llvm/ADT/STLExtras.h"

#include <bit>

using namespace tmlower;

static bool isWeaker(const AccessForm &Weak, const AccessForm &Strong) {
  const Instruction &A = *Weak.Of, &B = *Strong.Of;
  if (A.What != B.What || Weak.Writes != Strong.Writes || &A == &B ||
      A.Tags.has(Tag::NoReturn) != B.Tags.has(Tag::NoReturn))
    return false;
  return B.covers(&A) || (A.Tags.isWithin(B.Tags) &&
                          A.WriteTags.isWithin(B.WriteTags) && !A.covers(&B));
}

/// The plain access that keeps the most of its sets and adds the fewest.
static TagSet unpaired(const AccessForm &Half,
                       const std::vector<AccessForm> &All) {
  return std::ranges::min(
             All, {},
             [&](const AccessForm &Each) {
               return std::tuple(
                   Each.isPaired() || Each.Writes != Half.Writes,
                   Each.tags().has(Tag::NoReturn),
                   std::popcount(Each.tags().without(Half.tags()).bits()),
                   std::popcount(Half.tags().without(Each.tags()).bits()));
             })
      .tags();
}

static std::vector<AccessForm>
formsOf(const std::vector<const Instruction *> &Instructions) {
  std::vector<AccessForm> All;
  for (const Instruction *Each : Instructions)
    for (bool Writes : {false, true})
      if (Writes ? Each->writes() : Each->reads())
        All.push_back({Each, Writes});
  for (AccessForm &Own : All) {
    Own.Unpaired = unpaired(Own, All);
    for (auto [Index, Strong] : llvm::enumerate(All))
      if (isWeaker(Own, Strong) &&
          llvm::none_of(All, [&](const AccessForm &Between) {
            return isWeaker(Own, Between) && isWeaker(Between, Strong);
          }))
        Own.JustStronger.push_back(Index);
  }
  return All;
}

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

  std::vector<const Instruction *> Distinct;
  bool SeesFences = Seen(Tag::Fence);
  for (const Instruction &Each : Language->Instructions) {
    if (&Each != Language->instruction(Each.What, Each.Tags, Each.WriteTags))
      continue;
    bool IsFence = Each.What == Instruction::Fence;
    (IsFence ? Fences : Distinct).push_back(&Each);
    for (unsigned T = 0; T < NumTags && IsFence; ++T)
      SeesFences |= Each.Tags.has(Tag(T)) && Seen(Tag(T));
  }
  if (!SeesFences)
    Fences.clear();
  if (!Language->StandsAlone)
    return;
  Forms = formsOf(Distinct);
  Orders = false;
  Rmw = llvm::any_of(Forms, std::mem_fn(&AccessForm::isPaired));
}
