// Lowers the function of one thread of a C test.
#pragma once

#include "litmus/Test.h"

#include "clang/AST/Expr.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace tmlower {
struct BlockStatement;
} // namespace tmlower

namespace tmlower::litmus {

class CThreadLowering {
public:
  CThreadLowering(Test &Result, Thread &Into, const clang::ASTContext &Context,
                  size_t Shift)
      : Result(Result), Into(Into), Context(Context), Shift(Shift) {}

  void lower(const clang::FunctionDecl &Function);

private:
  struct Loop {
    size_t BlockDepth;
    std::vector<size_t> Breaks = {}, Continues = {};
  };
  /// A register, or else an address.
  struct Lvalue {
    IntType Type;
    int Register = -1;
    Operand Address = {};
  };

  // CLowering.cpp: statements.
  [[noreturn]] void fail(const std::string &Cause) const {
    Result.Source.fail(Offset, Cause);
  }
  [[noreturn]] void unsupported(const clang::Stmt &S) const;
  IntType typeOf(clang::QualType Type) const;
  size_t add(MicroOp New);
  int temporary(IntType Type) {
    return Into.newRegister({".temporary", Type, true});
  }
  size_t jumpUnless(Operand Condition);
  void land(size_t Jump) { Into.Code[Jump].Target = Into.Code.size(); }
  void choose(const clang::Expr *Condition, llvm::function_ref<void()> Taken,
              llvm::function_ref<void()> Otherwise);
  void declareParameter(const clang::ParmVarDecl &Parameter);
  void declare(const clang::DeclStmt &Declarations);
  int registerFor(const clang::VarDecl &Variable);
  void statement(const clang::Stmt *S);
  void statementInScope(const clang::Stmt &S);
  void loop(const clang::Expr *Before, const clang::Stmt *Body,
            const clang::Expr *Step, const clang::Expr *After);
  void block(const BlockStatement &Block);

  // CExpressions.cpp
  Operand compute(Fn Function, IntType Type, Operand A, Operand B);
  Operand convert(Operand Of, clang::QualType To);
  Operand scaled(Operand Count, clang::QualType Pointer);
  Lvalue pointee(const clang::Expr *Pointer);
  Lvalue lvalue(const clang::Expr *E);
  Operand load(Lvalue From, TagSet Tags = {});
  Operand store(Lvalue To, Operand Stored, TagSet Tags = {});
  Operand value(const clang::Expr *E);
  Operand cast(const clang::CastExpr &E);
  Operand unary(const clang::UnaryOperator &E);
  Operand binary(const clang::BinaryOperator &E);
  Operand arithmetic(const clang::BinaryOperator &E, clang::QualType Type,
                     Operand Left, Operand Right);

  // CCalls.cpp
  Tag order(const clang::Expr *E);
  Operand atomic(const clang::AtomicExpr &E);
  Operand compareExchange(const clang::AtomicExpr &E, MicroOp Update);
  Operand call(const clang::CallExpr &Call);
  std::optional<Operand> outline(const clang::CallExpr &Call,
                                 llvm::StringRef Name);

  Test &Result;
  Thread &Into;
  const clang::ASTContext &Context;
  size_t Shift, Offset = 0;
  bool InOutline = false;
  std::vector<Loop> Loops;
  std::vector<unsigned> Blocks;
  std::vector<size_t> Returns;
  std::map<const clang::ValueDecl *, int> Variables;
  /// The names in the function's outermost scope, and those now in scope.
  std::vector<llvm::StringRef> Outermost, Visible;
};

} // namespace tmlower::litmus
