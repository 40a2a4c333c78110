#include "litmus/CLowering.h"

#include "plugin/BlockSyntax.h"
#include "runtime/Abi.h"
#include "support/Spelling.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Expr.h"
#include "clang/Basic/SourceManager.h"

using namespace tmlower;
using namespace tmlower::litmus;
using namespace clang;

size_t litmus::offsetInTest(const SourceManager &Sources, SourceLocation Where,
                            size_t Shift) {
  return Where.isValid() ? std::max<size_t>(Sources.getFileOffset(
                                                Sources.getExpansionLoc(Where)),
                                            Shift) -
                               Shift
                         : 0;
}

static std::optional<Fn> functionOf(BinaryOperatorKind Operator) {
  constexpr std::pair<BinaryOperatorKind, Fn> Table[] = {
      {BO_Add, Fn::Add},      {BO_Sub, Fn::Sub},     {BO_Mul, Fn::Mul},
      {BO_And, Fn::And},      {BO_Or, Fn::Or},       {BO_Xor, Fn::Xor},
      {BO_EQ, Fn::Equal},     {BO_NE, Fn::NotEqual}, {BO_LT, Fn::Less},
      {BO_LE, Fn::LessEqual}, {BO_GT, Fn::Greater},  {BO_GE, Fn::GreaterEqual},
      {BO_Comma, Fn::Second}};
  for (auto [Kind, Function] : Table)
    if (Kind == Operator)
      return Function;
  return std::nullopt;
}

namespace {
class Lowering {
public:
  Lowering(Test &Result, Thread &Into, const ASTContext &Context, size_t Shift)
      : Result(Result), Into(Into), Context(Context), Shift(Shift) {}

  void statement(const Stmt *S) {
    if (!S || isa<NullStmt>(S))
      return;
    Offset = offsetInTest(Context.getSourceManager(), S->getBeginLoc(), Shift);
    if (std::optional<BlockStatement> Block = asBlock(*S, Context))
      return block(*Block);
    if (const auto *E = dyn_cast<Expr>(S))
      return (void)value(E);
    if (const auto *Declarations = dyn_cast<DeclStmt>(S))
      return declare(*Declarations);
    if (const auto *If = dyn_cast<IfStmt>(S))
      return choose(
          If->getCond(), [&] { statement(If->getThen()); },
          [&] { statement(If->getElse()); });
    if (const auto *While = dyn_cast<WhileStmt>(S))
      return loop(While->getCond(), While->getBody(), nullptr, nullptr);
    if (const auto *Do = dyn_cast<DoStmt>(S))
      return loop(nullptr, Do->getBody(), nullptr, Do->getCond());
    if (const auto *For = dyn_cast<ForStmt>(S)) {
      statement(For->getInit());
      return loop(For->getCond(), For->getBody(), For->getInc(), nullptr);
    }
    if (isa<BreakStmt, ContinueStmt>(S) &&
        Loops.back().BlockDepth == Blocks.size())
      return (isa<BreakStmt>(S) ? Loops.back().Breaks : Loops.back().Continues)
          .push_back(jumpUnless({}));
    if (!isa<CompoundStmt>(S))
      unsupported(*S);
    for (const Stmt *Each : S->children())
      statement(Each);
  }

private:
  struct Loop {
    size_t BlockDepth;
    std::vector<size_t> Breaks = {}, Continues = {};
  };

  [[noreturn]] void fail(const std::string &Cause) const {
    Result.Source.fail(Offset, Cause);
  }
  [[noreturn]] void unsupported(const Stmt &S) const {
    fail(std::string("this ") + S.getStmtClassName() +
         " is not supported in a litmus test");
  }
  size_t add(Instruction New) {
    if (InOutline && New.What > Instruction::Branch &&
        New.What != Instruction::Observe)
      fail("an outline's assertion cannot access memory");
    New.Offset = Offset;
    Into.Code.push_back(New);
    return Into.Code.size() - 1;
  }
  int temporary() {
    return Into.registerNamed("." + std::to_string(Into.Registers.size()));
  }
  Operand compute(Fn Function, Operand A, Operand B, int Register = -1) {
    return {
        Into.Code[add({Instruction::Compute,
                       Register < 0 ? temporary() : Register, Function, A, B})]
            .Result};
  }
  size_t jumpUnless(Operand Condition) {
    return add({Instruction::Branch, -1, Fn::Equal, Condition});
  }
  void land(size_t Jump) { Into.Code[Jump].Target = Into.Code.size(); }

  template <typename Then, typename Else>
  void choose(const Expr *Condition, Then Taken, Else Otherwise) {
    size_t Skip = jumpUnless(value(Condition));
    Taken();
    size_t Leave = jumpUnless({});
    land(Skip);
    Otherwise();
    land(Leave);
  }

  void loop(const Expr *Before, const Stmt *Body, const Expr *Step,
            const Expr *After) {
    unsigned Top = Into.Code.size();
    Loops.push_back({Blocks.size()});
    auto LeaveUnless = [&](const Expr *Condition) {
      if (Condition)
        Loops.back().Breaks.push_back(jumpUnless(value(Condition)));
    };
    LeaveUnless(Before);
    statement(Body);
    for (size_t Each : Loops.back().Continues)
      land(Each);
    statement(Step);
    LeaveUnless(After);
    Into.Code[jumpUnless({})].Target = Top;
    for (size_t Each : Loops.back().Breaks)
      land(Each);
    Loops.pop_back();
  }

  void block(const BlockStatement &Block) {
    TagSet Tags;
    if (Block.Flags & abi::NoAcquire)
      Tags.add(Tag::BlockNoAcquire);
    if (Block.Flags & abi::NoRelease)
      Tags.add(Tag::BlockNoRelease);
    size_t Begin = add({.What = Instruction::Begin,
                        .B = Operand::of(Block.Flags),
                        .Tags = Tags});
    Blocks.push_back(Block.Flags);
    statement(Block.Body);
    Blocks.pop_back();
    add({Instruction::Commit});
    land(Begin);
  }

  void declare(const DeclStmt &Declarations) {
    for (const Decl *Each : Declarations.decls()) {
      const auto *Variable = dyn_cast<VarDecl>(Each);
      if (!Variable || !Variable->getType()->isScalarType())
        fail("only integer and pointer variables are supported");
      int Register = Into.registerNamed(Variable->getName().str());
      if (Variable->hasInit())
        compute(Fn::Second, {}, value(Variable->getInit()), Register);
    }
  }

  /// A register, or else an address.
  struct Lvalue {
    int Register = -1;
    Operand Address = {};
  };

  Lvalue pointee(const Expr *Pointer) {
    const auto *Taken = dyn_cast<UnaryOperator>(Pointer->IgnoreParenCasts());
    return Taken && Taken->getOpcode() == UO_AddrOf
               ? lvalue(Taken->getSubExpr())
               : Lvalue{-1, value(Pointer)};
  }

  Lvalue lvalue(const Expr *E) {
    E = E->IgnoreParens();
    if (const auto *Name = dyn_cast<DeclRefExpr>(E);
        Name && !isa<ParmVarDecl>(Name->getDecl()))
      return {Into.registerNamed(Name->getDecl()->getName().str())};
    const auto *Star = dyn_cast<UnaryOperator>(E);
    if (!Star || Star->getOpcode() != UO_Deref)
      unsupported(*E);
    return pointee(Star->getSubExpr());
  }

  Operand load(Lvalue From, TagSet Tags = {}) {
    if (From.Register >= 0)
      return compute(Fn::Second, {}, {From.Register});
    return {Into.Code[add({.What = Instruction::Load,
                           .Result = temporary(),
                           .Address = From.Address,
                           .Tags = Tags})]
                .Result};
  }

  Operand store(Lvalue To, Operand Stored, TagSet Tags = {}) {
    if (To.Register >= 0)
      compute(Fn::Second, {}, Stored, To.Register);
    else
      add({.What = Instruction::Store,
           .B = Stored,
           .Address = To.Address,
           .WriteTags = Tags});
    return Stored;
  }

  Operand value(const Expr *E) {
    E = E->IgnoreParenCasts();
    if (const auto *Name = dyn_cast<DeclRefExpr>(E);
        Name && isa<ParmVarDecl>(Name->getDecl()))
      return Operand::of(addressOf(
          Result.locationNamed(Name->getDecl()->getName().str(), Offset)));
    if (std::optional<llvm::APSInt> Constant =
            E->getIntegerConstantExpr(Context))
      return Operand::of(Constant->extOrTrunc(64).getSExtValue());
    if (const auto *Call = dyn_cast<CallExpr>(E))
      return call(*Call);
    if (const auto *Binary = dyn_cast<BinaryOperator>(E))
      return binary(*Binary);
    if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
      Lvalue Chosen{temporary()};
      choose(
          Choice->getCond(),
          [&] { store(Chosen, value(Choice->getTrueExpr())); },
          [&] { store(Chosen, value(Choice->getFalseExpr())); });
      return {Chosen.Register};
    }
    const auto *Unary = dyn_cast<UnaryOperator>(E);
    if (!Unary || Unary->getOpcode() == UO_Deref)
      return load(lvalue(E));
    if (Unary->getOpcode() == UO_LNot || Unary->getOpcode() == UO_Minus)
      return compute(Unary->getOpcode() == UO_LNot ? Fn::Equal : Fn::Sub, {},
                     value(Unary->getSubExpr()));
    if (!Unary->isIncrementDecrementOp())
      unsupported(*E);
    Lvalue Changed = lvalue(Unary->getSubExpr());
    Operand Old = load(Changed),
            New = store(Changed,
                        compute(Unary->isIncrementOp() ? Fn::Add : Fn::Sub, Old,
                                Operand::of(1)));
    return Unary->isPrefix() ? New : Old;
  }

  Operand binary(const BinaryOperator &E) {
    if (E.isLogicalOp()) {
      bool IsOr = E.getOpcode() == BO_LOr;
      Lvalue Truth{temporary()};
      auto Evaluate = [&](bool Needed) {
        store(Truth, Needed ? compute(Fn::NotEqual, value(E.getRHS()), {})
                            : Operand::of(IsOr));
      };
      choose(E.getLHS(), [&] { Evaluate(!IsOr); }, [&] { Evaluate(IsOr); });
      return {Truth.Register};
    }
    if (E.getOpcode() == BO_Assign) {
      Operand Stored = value(E.getRHS());
      return store(lvalue(E.getLHS()), Stored);
    }
    std::optional<Fn> Function = functionOf(
        E.isAssignmentOp()
            ? BinaryOperator::getOpForCompoundAssignment(E.getOpcode())
            : E.getOpcode());
    if (!Function)
      fail("the operator '" + E.getOpcodeStr().str() +
           "' is not supported in a litmus test");
    Lvalue Changed = E.isAssignmentOp() ? lvalue(E.getLHS()) : Lvalue();
    Operand Left = E.isAssignmentOp() ? load(Changed) : value(E.getLHS());
    Operand Computed = compute(*Function, Left, value(E.getRHS()));
    return E.isAssignmentOp() ? store(Changed, Computed) : Computed;
  }

  Tag order(const CallExpr &Call, unsigned Index) {
    constexpr Tag Orders[] = {Tag::Relaxed, Tag::Acquire, Tag::Acquire,
                              Tag::Release, Tag::AcqRel,  Tag::SeqCst};
    if (Index >= Call.getNumArgs())
      return Tag::SeqCst;
    Operand Given = value(Call.getArg(Index));
    if (Given.Register >= 0 || size_t(Given.Constant) >= std::size(Orders))
      fail("expected a memory order");
    return Orders[Given.Constant];
  }

  Operand rollBack(Rollback Kind) {
    if (Blocks.empty() || Kind == Rollback::CancelOuter ||
        (Kind == Rollback::Cancel && (Blocks.back() & abi::Synchronized)))
      fail("this must be a plain cancel or a retry, within an atomic block");
    add({Kind == Rollback::Retry ? Instruction::Block : Instruction::Abort});
    return {};
  }

  std::optional<Operand> outline(const CallExpr &Call, StringRef Name) {
    // In the order of View.
    static constexpr std::pair<StringRef, unsigned> Views[] = {
        {"definite", 3},        {"possible", 3},     {"conditional", 5},
        {"after_commit", 3},    {"in_write_set", 3}, {"in_read_set", 3},
        {"write_set_empty", 1}, {"releasing", 1},    {"acquiring", 1}};
    if (Name == "outline" && Call.getNumArgs() == 1 && !InOutline) {
      size_t Start = add({Instruction::Assert});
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
    Instruction Observe{.What = Instruction::Observe,
                        .Result = temporary(),
                        .B = Operand::of(Found - Views)};
    for (const Expr *Each : Call.arguments())
      Observe.Arguments.push_back(value(Each));
    add(Observe);
    return Operand{Observe.Result};
  }

  Operand call(const CallExpr &Call) {
    struct Known {
      const char *Name;
      unsigned Arguments, Orders;
      Fn Function = Fn::Second;
    };
    static constexpr Known Table[] = {{"atomic_thread_fence", 1, 0},
                                      {"atomic_load", 1, 1},
                                      {"atomic_store", 2, 1},
                                      {"atomic_exchange", 2, 1},
                                      {"atomic_fetch_add", 2, 1, Fn::Add},
                                      {"atomic_fetch_sub", 2, 1, Fn::Sub},
                                      {"atomic_fetch_and", 2, 1, Fn::And},
                                      {"atomic_fetch_or", 2, 1, Fn::Or},
                                      {"atomic_fetch_xor", 2, 1, Fn::Xor},
                                      {"atomic_compare_exchange_strong", 3, 2},
                                      {"atomic_compare_exchange_weak", 3, 2}};
    if (!Call.getDirectCallee())
      unsupported(Call);
    if (Rollback Kind = asRollback(Call); Kind != Rollback::None)
      return rollBack(Kind);
    StringRef Name = Call.getDirectCallee()->getName();
    if (std::optional<Operand> Claim = outline(Call, Name))
      return *Claim;
    bool Explicit = Name.consume_back("_explicit");
    const Known *Found = llvm::find_if(
        Table, [&](const Known &Each) { return Name == Each.Name; });
    if (Found == std::end(Table)) {
      std::vector<std::string> Valid;
      for (const Known &Each : Table)
        Valid.emplace_back(Each.Name);
      fail(unknownName("function", Name.str(), Valid));
    }
    if (unsigned Count = Found->Arguments + Explicit * Found->Orders;
        Call.getNumArgs() != Count)
      fail("this function takes " + std::to_string(Count) + " arguments");
    if (Found == Table) {
      add({.What = Instruction::Fence, .Tags = {order(Call, 0)}});
      return {};
    }
    TagSet Tags{Tag::A, order(Call, Found->Arguments)};
    Lvalue Object{-1, value(Call.getArg(0))};
    if (Name == "atomic_load")
      return load(Object, Tags);
    Operand Given = value(Call.getArg(Found->Arguments - 1));
    if (Name == "atomic_store")
      return store(Object, Given, Tags);
    Instruction Update{Instruction::Update,
                       temporary(),
                       Found->Function,
                       {},
                       Given,
                       Object.Address,
                       Tags,
                       Tags};
    if (Found->Arguments == 3)
      return compareExchange(Call, Update, Name.ends_with("weak"));
    add(Update);
    return {Update.Result};
  }

  Operand compareExchange(const CallExpr &Call, Instruction Update,
                          bool IsWeak) {
    Lvalue Expected = pointee(Call.getArg(1)), Succeeded{temporary()};
    Update.What = Instruction::CompareExchange;
    Update.A = load(Expected);
    Update.FailTags = {Tag::A, order(Call, 4)};
    Update.MayFail = IsWeak;
    Update.Success = Succeeded.Register;
    add(Update);
    size_t Skip =
        add({Instruction::Branch, -1, Fn::NotEqual, {Succeeded.Register}});
    store(Expected, {Update.Result});
    land(Skip);
    return {Succeeded.Register};
  }

  Test &Result;
  Thread &Into;
  const ASTContext &Context;
  size_t Shift, Offset = 0;
  bool InOutline = false;
  std::vector<Loop> Loops;
  std::vector<unsigned> Blocks;
};
} // namespace

void litmus::lowerCThreads(Test &Result, const ASTContext &Context,
                           size_t Shift) {
  for (const Decl *Each : Context.getTranslationUnitDecl()->decls()) {
    size_t Offset =
        offsetInTest(Context.getSourceManager(), Each->getLocation(), Shift);
    if (Offset == 0 || Each->isImplicit())
      continue;
    const auto *Function = dyn_cast<FunctionDecl>(Each);
    std::string Name = "P" + std::to_string(Result.Threads.size());
    if (!Function || !Function->hasBody() || Function->getName() != Name)
      Result.Source.fail(Offset, "expected the function " + Name);
    Lowering(Result, Result.addThread(Offset), Context, Shift)
        .statement(Function->getBody());
  }
}
