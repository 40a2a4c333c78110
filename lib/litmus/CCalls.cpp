// Lowers C's atomic operations, rollbacks and the assertions of an outline.
#include "litmus/CThreadLowering.h"
#include "plugin/syntax/BlockSyntax.h"
#include "runtime/Abi.h"
#include "support/Spelling.h"

using namespace tmlower;
using namespace tmlower::litmus;
using namespace clang;

Tag CThreadLowering::order(const Expr *E) {
  constexpr Tag Orders[] = {Tag::Relaxed, Tag::Acquire, Tag::Acquire,
                            Tag::Release, Tag::AcqRel,  Tag::SeqCst};
  Operand Given = value(E);
  if (!Given.isConstant() || !Given.Constant.isNumber() ||
      UnsignedInt(Given.Constant.Number) >= std::size(Orders))
    fail("expected a memory order");
  if (constexpr int Consume = 1; Given.Constant == Consume)
    Result.ConsumeOffset = Offset;
  return Orders[Given.Constant.Number];
}

Operand CThreadLowering::atomic(const AtomicExpr &E) {
  constexpr std::pair<AtomicExpr::AtomicOp, Fn> Updates[] = {
      {AtomicExpr::AO__atomic_exchange_n, Fn::Second},
      {AtomicExpr::AO__atomic_compare_exchange_n, Fn::Second},
      {AtomicExpr::AO__atomic_fetch_add, Fn::Add},
      {AtomicExpr::AO__atomic_fetch_sub, Fn::Sub},
      {AtomicExpr::AO__atomic_fetch_and, Fn::And},
      {AtomicExpr::AO__atomic_fetch_or, Fn::Or},
      {AtomicExpr::AO__atomic_fetch_xor, Fn::Xor}};
  TagSet Tags{Tag::A, order(E.getOrder())};
  QualType Held = E.getValueType();
  Lvalue Object{typeOf(Held), -1, value(E.getPtr())};
  if (E.getOp() == AtomicExpr::AO__atomic_load_n)
    return load(Object, Tags);
  if (E.getOp() == AtomicExpr::AO__atomic_store_n)
    return store(Object, value(E.getVal1()), Tags);
  const auto *Found = llvm::find_if(
      Updates, [&](auto Each) { return Each.first == E.getOp(); });
  if (Found == std::end(Updates))
    fail("'" + E.getOpAsString().str() + "' is not supported in a litmus test");
  MicroOp Update{.What = MicroOp::Update,
                 .Result = temporary(Object.Type),
                 .Function = Found->second,
                 .Type = Object.Type,
                 .B = value(E.isCmpXChg() ? E.getVal2() : E.getVal1()),
                 .Address = Object.Address,
                 .Tags = Tags,
                 .WriteTags = Tags};
  if (E.isCmpXChg())
    return compareExchange(E, Update);
  // The standard's functions count elements, where the builtins count bytes.
  if (Held->isPointerType() && Update.Function != Fn::Second &&
      E.getBeginLoc().isMacroID())
    Update.B = scaled(Update.B, Held);
  add(Update);
  return Operand::in(Update.Result);
}

Operand CThreadLowering::compareExchange(const AtomicExpr &E, MicroOp Update) {
  // The expected value keeps its own type, even if that is not the object's.
  const Expr *Pointer = E.getVal1();
  while (const auto *Cast = dyn_cast<ImplicitCastExpr>(Pointer)) {
    if (Cast->getCastKind() != CK_BitCast && Cast->getCastKind() != CK_NoOp)
      break;
    Pointer = Cast->getSubExpr();
  }
  Lvalue Expected = pointee(Pointer);
  Operand IsWeak = value(E.getWeak());
  Update.What = MicroOp::CompareExchange;
  Update.A = load(Expected);
  Update.FailTags = {Tag::A, order(E.getOrderFail())};
  if (!IsWeak.isConstant() || IsWeak.Constant != 0)
    Update.Exchanges = isa::Exchange::Weak;
  Operand Succeeded = Operand::in(Update.Success = temporary(isa::U8));
  add(Update);
  size_t Skip = add({MicroOp::Branch, -1, Fn::NotEqual, isa::U8, Succeeded});
  store(Expected, Operand::in(Update.Result));
  land(Skip);
  return Succeeded;
}

std::optional<Operand> CThreadLowering::outline(const CallExpr &Call,
                                                StringRef Name) {
  // In the order of View.
  static constexpr std::pair<StringRef, unsigned> Views[] = {
      {"definite", 3},        {"possible", 3},     {"conditional", 5},
      {"after_commit", 3},    {"in_write_set", 3}, {"in_read_set", 3},
      {"write_set_empty", 1}, {"releasing", 1},    {"acquiring", 1}};
  if (Name == "outline" && Call.getNumArgs() == 1 && !InOutline) {
    size_t Start = add({MicroOp::Assert});
    InOutline = true;
    Operand Claim = value(Call.getArg(0));
    InOutline = false;
    Into.Code[Start].A = Claim;
    land(Start);
    return Operand();
  }
  const auto *Found = llvm::find(Views, std::pair(Name, Call.getNumArgs()));
  if (Found == std::end(Views) || !InOutline)
    return std::nullopt;
  MicroOp Observe{.What = MicroOp::Observe,
                  .Result = temporary(isa::S32),
                  .B = Int(Found - Views)};
  for (const Expr *Each : Call.arguments())
    Observe.Arguments.push_back(value(Each));
  add(Observe);
  return Operand::in(Observe.Result);
}

Operand CThreadLowering::call(const CallExpr &Call) {
  if (!Call.getDirectCallee())
    unsupported(Call);
  if (Rollback Kind = asRollback(Call); Kind != Rollback::None) {
    if (Blocks.empty() || Kind == Rollback::CancelOuter ||
        (Kind == Rollback::Cancel && (Blocks.back() & abi::Synchronized)))
      fail("this must be a plain cancel or a retry, within an atomic block");
    add({Kind == Rollback::Retry ? MicroOp::Block : MicroOp::Abort});
    return {};
  }
  StringRef Name = Call.getDirectCallee()->getName();
  if (std::optional<Operand> Claim = outline(Call, Name))
    return *Claim;
  if (Name != "atomic_thread_fence" && Name != "atomic_thread_fence_explicit" &&
      Name != "__atomic_thread_fence")
    fail(unknownName("function", Name.str(),
                     {"atomic_thread_fence", "atomic_load", "atomic_store",
                      "atomic_exchange", "atomic_fetch_add", "atomic_fetch_sub",
                      "atomic_fetch_and", "atomic_fetch_or", "atomic_fetch_xor",
                      "atomic_compare_exchange_strong",
                      "atomic_compare_exchange_weak"}));
  if (Call.getNumArgs() != 1)
    fail("this function takes 1 argument");
  add({.What = MicroOp::Fence, .Tags = {order(Call.getArg(0))}});
  return {};
}
