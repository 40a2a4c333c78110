// What an architecture's folder uses to say what an instruction does.
#pragma once

#include "isa/MicroOp.h"
#include "isa/Statement.h"

namespace tmlower::isa {

/// Where the statements come from.
struct Origin {
  /// They were decoded from a compiler's output, and so may use the stack and
  /// the addresses of code.
  bool IsCompiled = false;
  /// The processor that it compiled for makes an aligned pair atomic.
  bool HasAtomicPairs = false;
};

/// Appends micro-operations to a routine.
class Assembler {
public:
  /// A micro-operation whose Target is still a label, or an address in code.
  struct Jump {
    size_t From;
    std::string To;
  };
  struct Sum {
    /// After a subtraction, Carry is the borrow.
    Operand Result, Carry, Overflow, Zero, Negative;
  };

  Assembler(Routine &Into, Origin From) : From(From), Into(Into) {}
  virtual ~Assembler() = default;

  /// \p S must live until the next call. Frees the scratch registers.
  void begin(const Statement &S, size_t AtOffset);
  const Statement &statement() const { return *Current; }

  [[noreturn]] virtual void fail(const std::string &Cause) const = 0;
  /// \p Topic is something like "memory tagging".
  [[noreturn]] void refuse(llvm::StringRef What, const char *Topic) const;
  /// The address of the location with this name.
  virtual Value addressOf(llvm::StringRef Location) = 0;
  /// Whether the initial state gives a value to this symbolic register.
  virtual bool isDeclared(llvm::StringRef) const { return false; }

  size_t numOperands() const { return Current->Operands.size(); }
  void requireOperands(size_t Count) const { requireOperands(Count, Count); }
  void requireOperands(size_t Least, size_t Most) const;
  llvm::StringRef text(size_t Index) const;
  [[noreturn]] void expected(const char *What, llvm::StringRef Found) const;
  Int number(llvm::StringRef Text) const;
  /// From zero to \p Most.
  unsigned numberUpTo(llvm::StringRef Text, unsigned Most) const;

  int registerNamed(std::string_view Name) { return Into.registerNamed(Name); }
  /// Later writes to the register change what this operand gives.
  Operand get(std::string_view Name) {
    return Operand::in(registerNamed(Name));
  }
  void set(int Register, Operand To, IntType Type = U64);
  void set(std::string_view Name, Operand To, IntType Type = U64) {
    set(registerNamed(Name), To, Type);
  }

  // Each of these gives a constant or a fresh scratch register.
  Operand compute(Fn Function, IntType Type, Operand A, Operand B);
  Operand convert(Operand Of, IntType To) {
    return compute(Fn::Second, To, {}, Of);
  }
  Operand select(Operand Condition, Operand A, Operand B, bool Picks = false);
  Operand isZero(Operand Of, IntType Type = U64) {
    return compute(Fn::Equal, Type, Of, {});
  }
  Operand invert(Operand Of, IntType Type) {
    return compute(Fn::Xor, Type, Of, Int(-1));
  }
  Operand bit(Operand Of, unsigned Number);
  /// The bits of \p Mask from \p New, and the others from \p Old.
  Operand merge(Operand Old, Operand New, Int Mask);
  Operand concatenate(Operand High, Operand Low, IntType Half);
  /// \p Count is below the type's width.
  Operand rotateLeft(Operand Of, Operand Count, IntType Type);
  /// Reverses the order of the \p Unit-bit parts within each \p Within bits.
  Operand reverse(Operand Of, unsigned Unit, unsigned Within);
  /// The upper half of the product.
  Operand multiplyHigh(Operand A, Operand B, IntType Type);
  /// \p Function is Add or Sub, and \p CarryIn is added or taken away too.
  Sum sum(Fn Function, IntType Type, Operand A, Operand B,
          Operand CarryIn = {});

  void add(MicroOp New);
  /// Gives it a scratch register for its result.
  Operand addWithResult(MicroOp New);
  void fence(Tag Kind) { add({.What = MicroOp::Fence, .Tags = {Kind}}); }
  void jump(MicroOp New, llvm::StringRef To);
  void branchIf(Operand Condition, llvm::StringRef To) {
    jump(when(MicroOp::Branch, Condition), To);
  }
  void returnIf(Operand Condition) { add(when(MicroOp::Return, Condition)); }
  void trapIf(Operand Condition) { add(when(MicroOp::Trap, Condition)); }
  /// An abort goes on from here too, with its status in \p Status.
  void beginTransaction(int Status);

  const Origin From;
  std::vector<Jump> Jumps;

protected:
  Routine &Into;
  size_t Offset = 0;

private:
  static MicroOp when(MicroOp::Kind What, Operand Condition) {
    return {.What = What, .Function = Fn::NotEqual, .A = Condition};
  }

  const Statement *Current = nullptr;
  std::vector<int> Scratch;
  size_t ScratchInUse = 0;
};

/// The low \p Bits set.
constexpr Int lowBits(unsigned Bits) { return (Int(1) << Bits) - 1; }

} // namespace tmlower::isa
