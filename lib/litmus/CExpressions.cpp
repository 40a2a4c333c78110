// Lowers C's operators and conversions. Signed overflow wraps, as in herd.
#include "litmus/CThreadLowering.h"

#include "clang/AST/ASTContext.h"

using namespace tmlower;
using namespace tmlower::litmus;
using namespace clang;
using tmlower::isa::S32, tmlower::isa::S64, tmlower::isa::U64;

Operand CThreadLowering::compute(Fn Function, IntType Type, Operand A,
                                 Operand B) {
  if (A.isConstant() && B.isConstant())
    return apply(Function, Type, A.Constant, B.Constant);
  int Register = temporary(compares(Function) ? S32 : Type);
  add({MicroOp::Compute, Register, Function, Type, A, B});
  return Operand::in(Register);
}

Operand CThreadLowering::convert(Operand Of, QualType To) {
  if (To->isBooleanType() && Of.isConstant())
    return Int(Of.Constant != 0);
  if (To->isBooleanType())
    Of = compute(Fn::NotEqual, Into.Registers[Of.Register].Type, Of, {});
  return compute(Fn::Second, typeOf(To), {}, Of);
}

Operand CThreadLowering::scaled(Operand Count, QualType Pointer) {
  QualType Pointee = Pointer->getPointeeType();
  return compute(Fn::Mul, S64, Count,
                 Int(Pointee->isVoidType() ? 1 : typeOf(Pointee).Bytes));
}

CThreadLowering::Lvalue CThreadLowering::pointee(const Expr *Pointer) {
  const auto *Taken = dyn_cast<UnaryOperator>(Pointer->IgnoreParens());
  if (Taken && Taken->getOpcode() == UO_AddrOf)
    return lvalue(Taken->getSubExpr());
  return {typeOf(Pointer->getType()->getPointeeType()), -1, value(Pointer)};
}

CThreadLowering::Lvalue CThreadLowering::lvalue(const Expr *E) {
  E = E->IgnoreParens();
  if (const auto *Name = dyn_cast<DeclRefExpr>(E)) {
    if (!Variables.contains(Name->getDecl()))
      fail("'" + Name->getDecl()->getName().str() +
           "' stands for a location, and cannot be changed");
    return {typeOf(E->getType()), Variables[Name->getDecl()]};
  }
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E)) {
    Operand Base = value(Element->getBase());
    return {typeOf(E->getType()), -1,
            compute(Fn::Add, U64, Base,
                    scaled(value(Element->getIdx()),
                           Element->getBase()->getType()))};
  }
  const auto *Star = dyn_cast<UnaryOperator>(E);
  if (!Star || Star->getOpcode() != UO_Deref)
    unsupported(*E);
  return pointee(Star->getSubExpr());
}

Operand CThreadLowering::load(Lvalue From, TagSet Tags) {
  if (From.Register >= 0)
    return compute(Fn::Second, From.Type, {}, Operand::in(From.Register));
  int Register = temporary(From.Type);
  add({.What = MicroOp::Load,
       .Result = Register,
       .Type = From.Type,
       .Address = From.Address,
       .Tags = Tags});
  return Operand::in(Register);
}

Operand CThreadLowering::store(Lvalue To, Operand Stored, TagSet Tags) {
  if (To.Register >= 0)
    add({MicroOp::Compute, To.Register, Fn::Second, To.Type, {}, Stored});
  else
    add({.What = MicroOp::Store,
         .Type = To.Type,
         .B = Stored,
         .Address = To.Address,
         .WriteTags = Tags});
  return Stored;
}

Operand CThreadLowering::value(const Expr *E) {
  E = E->IgnoreParens();
  if (!E->getType()->isVoidType())
    typeOf(E->getType());
  // Clang would also fold an operator whose result is undefined.
  if (llvm::isa<IntegerLiteral, CharacterLiteral, UnaryExprOrTypeTraitExpr,
                DeclRefExpr>(E))
    if (std::optional<llvm::APSInt> Constant =
            E->getIntegerConstantExpr(Context))
      return Constant->isSigned() ? Int(Constant->getSExtValue())
                                  : Int(Constant->getZExtValue());
  if (const auto *Cast = dyn_cast<CastExpr>(E))
    return cast(*Cast);
  if (const auto *Atomic = dyn_cast<AtomicExpr>(E))
    return atomic(*Atomic);
  if (const auto *Call = dyn_cast<CallExpr>(E))
    return call(*Call);
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return binary(*Binary);
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return unary(*Unary);
  const auto *Choice = dyn_cast<ConditionalOperator>(E);
  if (!Choice)
    return load(lvalue(E));
  IntType Type = E->getType()->isVoidType() ? S32 : typeOf(E->getType());
  Lvalue Chosen{Type, temporary(Type)};
  choose(
      Choice->getCond(), [&] { store(Chosen, value(Choice->getTrueExpr())); },
      [&] { store(Chosen, value(Choice->getFalseExpr())); });
  return Operand::in(Chosen.Register);
}

Operand CThreadLowering::cast(const CastExpr &E) {
  const Expr *From = E.getSubExpr();
  switch (E.getCastKind()) {
  case CK_LValueToRValue:
    if (const auto *Name = dyn_cast<DeclRefExpr>(From->IgnoreParens());
        Name && llvm::isa<ParmVarDecl>(Name->getDecl()))
      return isa::Value::address(
          Result.locationNamed(Name->getDecl()->getName(), Offset));
    return load(lvalue(From));
  case CK_NoOp:
  case CK_BitCast:
  case CK_ToVoid:
    return value(From);
  case CK_IntegralCast:
  case CK_IntegralToBoolean:
  case CK_IntegralToPointer:
  case CK_NullToPointer:
  case CK_PointerToBoolean:
  case CK_PointerToIntegral:
    return convert(value(From), E.getType());
  default:
    fail("a conversion from '" + From->getType().getAsString() +
         "' is not supported in a litmus test");
  }
}

Operand CThreadLowering::unary(const UnaryOperator &E) {
  const Expr *Of = E.getSubExpr();
  switch (E.getOpcode()) {
  case UO_Deref:
    return load(lvalue(&E));
  case UO_AddrOf: {
    Lvalue Taken = lvalue(Of);
    if (Taken.Register >= 0)
      fail("a variable's address is supported only as the expected value of a "
           "compare-exchange");
    return Taken.Address;
  }
  case UO_Plus:
    return value(Of);
  case UO_Minus:
    return compute(Fn::Sub, typeOf(E.getType()), {}, value(Of));
  case UO_Not:
    return compute(Fn::Xor, typeOf(E.getType()), value(Of), Int(-1));
  case UO_LNot:
    return compute(Fn::Equal, typeOf(Of->getType()), value(Of), {});
  default:
    if (!E.isIncrementDecrementOp())
      unsupported(E);
  }
  Lvalue Changed = lvalue(Of);
  Operand Old = load(Changed),
          Step = Of->getType()->isPointerType() ? scaled(Int(1), Of->getType())
                                                : Int(1),
          Sum = compute(E.isIncrementOp() ? Fn::Add : Fn::Sub, Changed.Type,
                        Old, Step),
          New = store(Changed, convert(Sum, Of->getType()));
  return E.isPrefix() ? New : Old;
}

Operand CThreadLowering::binary(const BinaryOperator &E) {
  const Expr *Left = E.getLHS(), *Right = E.getRHS();
  if (E.isLogicalOp()) {
    bool IsOr = E.getOpcode() == BO_LOr;
    Lvalue Truth{S32, temporary(S32)};
    auto Evaluate = [&](bool Needed) {
      store(Truth, Needed ? convert(value(Right), Context.BoolTy) : Int(IsOr));
    };
    choose(Left, [&] { Evaluate(!IsOr); }, [&] { Evaluate(IsOr); });
    return Operand::in(Truth.Register);
  }
  if (E.getOpcode() == BO_Assign) {
    Operand Stored = value(Right);
    return store(lvalue(Left), Stored);
  }
  const auto *Compound = dyn_cast<CompoundAssignOperator>(&E);
  if (!Compound) {
    Operand First = value(Left), Second = value(Right);
    return E.isCommaOp() ? Second
                         : arithmetic(E, Left->getType(), First, Second);
  }
  Lvalue Changed = lvalue(Left);
  Operand Old = load(Changed),
          New = arithmetic(E, Compound->getComputationLHSType(), Old,
                           value(Right));
  return store(Changed, convert(New, Left->getType()));
}

static Fn functionOf(BinaryOperatorKind Operator) {
  constexpr std::pair<BinaryOperatorKind, Fn> Table[] = {
      {BO_Add, Fn::Add},        {BO_Sub, Fn::Sub},      {BO_Mul, Fn::Mul},
      {BO_Div, Fn::Div},        {BO_Rem, Fn::Rem},      {BO_And, Fn::And},
      {BO_Or, Fn::Or},          {BO_Xor, Fn::Xor},      {BO_Shl, Fn::ShiftLeft},
      {BO_Shr, Fn::ShiftRight}, {BO_EQ, Fn::Equal},     {BO_NE, Fn::NotEqual},
      {BO_LT, Fn::Less},        {BO_LE, Fn::LessEqual}, {BO_GT, Fn::Greater},
      {BO_GE, Fn::GreaterEqual}};
  return std::ranges::find(Table, Operator,
                           &std::pair<BinaryOperatorKind, Fn>::first)
      ->second;
}

/// \p Type is that of the left operand, after the usual conversions.
Operand CThreadLowering::arithmetic(const BinaryOperator &E, QualType Type,
                                    Operand Left, Operand Right) {
  Fn Function =
      functionOf(E.isAssignmentOp()
                     ? BinaryOperator::getOpForCompoundAssignment(E.getOpcode())
                     : E.getOpcode());
  QualType RightType = E.getRHS()->getType();
  if (E.getType()->isPointerType())
    return Type->isPointerType()
               ? compute(Function, U64, Left, scaled(Right, Type))
               : compute(Function, U64, Right, scaled(Left, RightType));
  if (Function == Fn::Sub && Type->isPointerType())
    return compute(Fn::Div, S64, compute(Fn::Sub, S64, Left, Right),
                   scaled(Int(1), Type));
  IntType In = typeOf(Type);
  auto TrapIf = [&](Operand Condition) {
    if (!Condition.isConstant() || Condition.Constant != 0)
      add({MicroOp::Trap, -1, Fn::NotEqual, S32, Condition});
  };
  if (E.isShiftOp() || E.isShiftAssignOp())
    TrapIf(compute(Fn::GreaterEqual, typeOf(RightType).asUnsigned(), Right,
                   Int(In.bits())));
  if (Function == Fn::Div || Function == Fn::Rem) {
    TrapIf(compute(Fn::Equal, In, Right, {}));
    Operand Negates = compute(Fn::Equal, In, Right, Int(-1));
    if (In.Signed && (!Negates.isConstant() || Negates.Constant != 0))
      TrapIf(compute(Fn::And, S32, Negates,
                     compute(Fn::Equal, In, Left,
                             Int(UnsignedInt(1) << (In.bits() - 1)))));
  }
  return compute(Function, In, Left, Right);
}
