// Writes the micro-operations of a C test as C again.
#include "litmus/CTypes.h"
#include "runtime/Abi.h"
#include "stress/Threads.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::formatv;

static const char *orderOf(TagSet Tags) {
  return Tags.has(Tag::SeqCst)    ? "__ATOMIC_SEQ_CST"
         : Tags.has(Tag::AcqRel)  ? "__ATOMIC_ACQ_REL"
         : Tags.has(Tag::Acquire) ? "__ATOMIC_ACQUIRE"
         : Tags.has(Tag::Release) ? "__ATOMIC_RELEASE"
                                  : "__ATOMIC_RELAXED";
}

namespace {
struct Operator {
  Fn Function;
  const char *Symbol, *Builtin = "";
  /// C leaves its signed overflow undefined, and a test has it wrap.
  bool MayOverflow = false;
};
} // namespace

static const Operator &operatorOf(Fn Function) {
  static constexpr Operator Table[] = {{Fn::Second, "", "exchange_n"},
                                       {Fn::Add, "+", "fetch_add", true},
                                       {Fn::Sub, "-", "fetch_sub", true},
                                       {Fn::Mul, "*", "", true},
                                       {Fn::Div, "/"},
                                       {Fn::Rem, "%"},
                                       {Fn::And, "&", "fetch_and"},
                                       {Fn::Or, "|", "fetch_or"},
                                       {Fn::Xor, "^", "fetch_xor"},
                                       {Fn::ShiftLeft, "<<", "", true},
                                       {Fn::ShiftRight, ">>"},
                                       {Fn::Equal, "=="},
                                       {Fn::NotEqual, "!="},
                                       {Fn::Less, "<"},
                                       {Fn::LessEqual, "<="},
                                       {Fn::Greater, ">"},
                                       {Fn::GreaterEqual, ">="}};
  return *std::ranges::find(Table, Function, &Operator::Function);
}

static std::string converted(const Operand &Of, IntType To) {
  return "(" + spelling(To) + ")" +
         (Of.isConstant() ? stress::constantInC(Of.Constant.as(To))
                          : "r" + std::to_string(Of.Register));
}

static std::string expressionOf(const MicroOp &Op) {
  if (Op.Function == Fn::Second)
    return converted(Op.B, Op.Type);
  const Operator &Own = operatorOf(Op.Function);
  IntType In = Own.MayOverflow
                   ? isa::unsignedOf(std::max<unsigned>(Op.Type.Bytes, 4))
                   : Op.Type;
  return converted(Op.A, In) + " " + Own.Symbol + " " + converted(Op.B, In);
}

static std::string statementOf(const MicroOp &Op) {
  std::string B = converted(Op.B, Op.Type),
              Result = "r" + std::to_string(Op.Result),
              Cell = "(" + spelling(Op.Type) + " *)" +
                     converted(Op.Address, isa::S64);
  const char *Order = orderOf(Op.Tags | Op.WriteTags);
  bool IsAtomic = (Op.Tags | Op.WriteTags).has(Tag::A);
  switch (Op.What) {
  case MicroOp::Compute:
    return formatv("{0} = {1};", Result, expressionOf(Op));
  case MicroOp::Branch:
    return formatv("if ({0}) goto L{1};", expressionOf(Op), Op.Target);
  case MicroOp::Load:
    return IsAtomic ? formatv("{0} = __atomic_load_n({1}, {2});", Result, Cell,
                              Order)
                          .str()
                    : Result + " = *" + Cell + ";";
  case MicroOp::Store:
    return IsAtomic
               ? formatv("__atomic_store_n({0}, {1}, {2});", Cell, B, Order)
                     .str()
               : "*" + Cell + " = " + B + ";";
  case MicroOp::Update:
    return formatv("{0} = __atomic_{1}({2}, {3}, {4});", Result,
                   operatorOf(Op.Function).Builtin, Cell, B, Order);
  case MicroOp::CompareExchange:
    return formatv("{0} = {1}; r{2} = __atomic_compare_exchange_n({3}, &{0}, "
                   "{4}, {5}, {6}, {7});",
                   Result, converted(Op.A, Op.Type), Op.Success, Cell, B,
                   int(Op.Exchanges == isa::Exchange::Weak), Order,
                   orderOf(Op.FailTags));
  case MicroOp::Fence:
    return formatv("__atomic_thread_fence({0});", Order);
  case MicroOp::Begin:
    return Op.B.Constant.Number & abi::Synchronized ? "synchronized {"
                                                    : "atomic {";
  case MicroOp::Commit:
    return "}";
  case MicroOp::Abort:
    return "__transaction_cancel;";
  case MicroOp::Block:
    return "__transaction_retry;";
  case MicroOp::Assert:
    return formatv("goto L{0};", Op.Target);
  default:
    // No allowed execution traps, and none observes.
    return "";
  }
}

std::string stress::statementsInC(const Thread &Of) {
  std::vector<bool> IsTarget(Of.Code.size() + 1);
  for (const MicroOp &Each : Of.Code)
    if (Each.What == MicroOp::Branch || Each.What == MicroOp::Assert)
      IsTarget[Each.Target] = true;
  std::string Text;
  for (size_t At = 0; At <= Of.Code.size(); ++At) {
    if (IsTarget[At])
      Text += formatv("L{0}:;\n", At);
    if (At < Of.Code.size())
      Text += "  " + statementOf(Of.Code[At]) + "\n";
  }
  return Text;
}
