#include "litmus/CLowering.h"

#include "litmus/CThreadLowering.h"
#include "litmus/Sequencing.h"
#include "plugin/syntax/BlockSyntax.h"
#include "runtime/Abi.h"

#include "clang/AST/ASTContext.h"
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
    CThreadLowering(Result, Result.addThread(Offset), Context, Shift)
        .lower(*Function);
    if (const Stmt *Found = findUnsequenced(*Function->getBody()))
      Result.UnsequencedOffset =
          offsetInTest(Context.getSourceManager(), Found->getBeginLoc(), Shift);
  }
}

void CThreadLowering::lower(const FunctionDecl &Function) {
  for (const ParmVarDecl *Each : Function.parameters())
    declareParameter(*Each);
  // A condition names the outermost variable of a name.
  for (const Stmt *Each : Function.getBody()->children())
    if (const auto *Declarations = dyn_cast<DeclStmt>(Each))
      for (const Decl *Declared : Declarations->decls())
        if (const auto *Variable = dyn_cast<VarDecl>(Declared)) {
          Offset = offsetInTest(Context.getSourceManager(),
                                Variable->getLocation(), Shift);
          Variables[Variable] = registerFor(*Variable);
          Outermost.push_back(Variable->getName());
        }
  statement(Function.getBody());
  for (size_t Each : Returns)
    land(Each);
}

void CThreadLowering::unsupported(const Stmt &S) const {
  fail(std::string("this ") + S.getStmtClassName() +
       " is not supported in a litmus test");
}

IntType CThreadLowering::typeOf(QualType Type) const {
  if (!Type->isPointerType() &&
      (!Type->isIntegerType() || Type->isBitIntType()))
    fail("only integers and pointers are supported, not '" +
         Type.getAsString() + "'");
  return {uint8_t(Context.getTypeSize(Type) / 8),
          Type->isSignedIntegerOrEnumerationType()};
}

size_t CThreadLowering::add(MicroOp New) {
  if (InOutline && New.What > MicroOp::Trap && New.What != MicroOp::Observe)
    fail("an outline's assertion cannot access memory");
  New.Offset = Offset;
  Into.Code.push_back(New);
  return Into.Code.size() - 1;
}

size_t CThreadLowering::jumpUnless(Operand Condition) {
  return add({MicroOp::Branch, -1, Fn::Equal,
              Condition.isConstant() ? isa::S128
                                     : Into.Registers[Condition.Register].Type,
              Condition});
}

void CThreadLowering::choose(const Expr *Condition,
                             llvm::function_ref<void()> Taken,
                             llvm::function_ref<void()> Otherwise) {
  size_t Skip = jumpUnless(value(Condition));
  Taken();
  size_t Leave = jumpUnless({});
  land(Skip);
  Otherwise();
  land(Leave);
}

/// A location that the initial state gives no type has the widest that a
/// parameter gives it.
void CThreadLowering::declareParameter(const ParmVarDecl &Parameter) {
  Offset =
      offsetInTest(Context.getSourceManager(), Parameter.getLocation(), Shift);
  if (!Parameter.getType()->isPointerType() || Parameter.getName().empty())
    fail("a parameter must be a pointer, named as its location is");
  QualType Pointee = Parameter.getType()->getPointeeType();
  Location &Named =
      Result.Locations[Result.locationNamed(Parameter.getName(), Offset)];
  Named.IsBool |= Pointee.getAtomicUnqualifiedType()->isBooleanType();
  if (Pointee->isVoidType())
    return;
  if (IntType Type = typeOf(Pointee);
      !std::exchange(Named.HasOwnType, true) || Type.Bytes > Named.Type.Bytes)
    Named.Type = Type;
}

static IntType holdingBoth(IntType A, IntType B) {
  return A.holds(B)   ? A
         : B.holds(A) ? B
                      : IntType{uint8_t(2 * std::max(A.Bytes, B.Bytes)), true};
}

/// Variables of one name in scopes side by side share a register, so
/// that a condition sees whichever was last in use.
int CThreadLowering::registerFor(const VarDecl &Variable) {
  if (!Variable.hasLocalStorage())
    fail("a thread's variables cannot be static or extern");
  IntType Type = typeOf(Variable.getType());
  StringRef Name = Variable.getName();
  if (llvm::is_contained(Outermost, Name) || llvm::is_contained(Visible, Name))
    return temporary(Type);
  int Index = Into.registerNamed(Name);
  isa::Register &Named = Into.Registers[Index];
  Named.Type = std::exchange(Named.HasOwnType, true)
                   ? holdingBoth(Named.Type, Type)
                   : Type;
  return Index;
}

void CThreadLowering::declare(const DeclStmt &Declarations) {
  for (const Decl *Each : Declarations.decls()) {
    const auto *Variable = dyn_cast<VarDecl>(Each);
    if (!Variable)
      fail("only integer and pointer variables are supported");
    if (!Variables.contains(Variable))
      Variables[Variable] = registerFor(*Variable);
    Visible.push_back(Variable->getName());
    if (Variable->hasInit())
      store({typeOf(Variable->getType()), Variables[Variable]},
            value(Variable->getInit()));
  }
}

void CThreadLowering::statement(const Stmt *S) {
  if (!S || llvm::isa<NullStmt>(S))
    return;
  Offset = offsetInTest(Context.getSourceManager(), S->getBeginLoc(), Shift);
  size_t Outer = Visible.size();
  statementInScope(*S);
  if (!llvm::isa<DeclStmt>(S))
    Visible.resize(Outer);
}

void CThreadLowering::statementInScope(const Stmt &S) {
  if (std::optional<BlockStatement> Block = asBlock(S, Context))
    return block(*Block);
  if (const auto *E = dyn_cast<Expr>(&S))
    return (void)value(E);
  if (const auto *Declarations = dyn_cast<DeclStmt>(&S))
    return declare(*Declarations);
  if (const auto *If = dyn_cast<IfStmt>(&S))
    return choose(
        If->getCond(), [&] { statement(If->getThen()); },
        [&] { statement(If->getElse()); });
  if (const auto *While = dyn_cast<WhileStmt>(&S))
    return loop(While->getCond(), While->getBody(), nullptr, nullptr);
  if (const auto *Do = dyn_cast<DoStmt>(&S))
    return loop(nullptr, Do->getBody(), nullptr, Do->getCond());
  if (const auto *For = dyn_cast<ForStmt>(&S)) {
    statement(For->getInit());
    return loop(For->getCond(), For->getBody(), For->getInc(), nullptr);
  }
  if (llvm::isa<BreakStmt, ContinueStmt>(S) &&
      Loops.back().BlockDepth == Blocks.size())
    return (llvm::isa<BreakStmt>(S) ? Loops.back().Breaks
                                    : Loops.back().Continues)
        .push_back(jumpUnless({}));
  if (const auto *Return = dyn_cast<ReturnStmt>(&S); Return && Blocks.empty()) {
    statement(Return->getRetValue());
    return Returns.push_back(jumpUnless({}));
  }
  if (!llvm::isa<CompoundStmt>(S))
    unsupported(S);
  for (const Stmt *Each : S.children())
    statement(Each);
}

void CThreadLowering::loop(const Expr *Before, const Stmt *Body,
                           const Expr *Step, const Expr *After) {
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

void CThreadLowering::block(const BlockStatement &Block) {
  TagSet Tags;
  if (Block.Flags & abi::NoAcquire)
    Tags.add(Tag::BlockNoAcquire);
  if (Block.Flags & abi::NoRelease)
    Tags.add(Tag::BlockNoRelease);
  size_t Begin =
      add({.What = MicroOp::Begin, .B = Int(Block.Flags), .Tags = Tags});
  Blocks.push_back(Block.Flags);
  statement(Block.Body);
  Blocks.pop_back();
  add({MicroOp::Commit});
  land(Begin);
}
