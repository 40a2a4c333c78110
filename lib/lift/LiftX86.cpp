// What x86-64 instructions do, in AT&T syntax.
#include "lift/Machine.h"

#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::lift;
using llvm::StringRef;

namespace {
unsigned bitsOf(char Suffix) {
  size_t Index = StringRef("bwlq").find(Suffix);
  return Index == StringRef::npos ? 0 : 8 << Index;
}

struct Executor {
  Machine &M;
  const Decoded &I;
  unsigned Bits = bitsOf(I.Mnemonic.back());

  Datum &registerNamed(StringRef Name) {
    if (Name.ends_with("h") || Name.contains("mm"))
      M.refuse("this register is not known");
    Name = Name.ltrim("%re");
    return M[(std::isdigit(Name[0]) ? Name.rtrim("dwb") : Name.rtrim("xl"))
                 .str()];
  }

  static bool isMemory(StringRef Text) {
    return Text.contains('(') || Text.contains(':');
  }

  Datum address(StringRef Text) {
    Datum Sum =
        Datum::of(Text.consume_front("%fs:") ? Machine::ThreadLocal : 0);
    auto [Offset, Inside] = Text.rtrim(')').split('(');
    auto [Base, Scaled] = Inside.split(',');
    auto [Index, Scale] = Scaled.split(',');
    if (!Offset.empty())
      Sum = M.compute(Fn::Add, Sum, M.number(Offset));
    if (!Base.empty())
      Sum = M.compute(Fn::Add, Sum,
                      Base == "%rip" ? Datum::of(I.Next) : registerNamed(Base));
    if (!Index.empty())
      Sum = M.compute(Fn::Add, Sum,
                      M.compute(Fn::Mul, registerNamed(Index),
                                M.number(Scale.empty() ? "1" : Scale)));
    return Sum;
  }

  Datum get(size_t Index) {
    StringRef Text = I.Operands.at(Index);
    return Text.consume_front("$") ? M.number(Text)
           : isMemory(Text)        ? M.access("mov.load", address(Text), Bits)
                                   : registerNamed(Text);
  }

  void set(StringRef Text, const Datum &New) {
    if (isMemory(Text))
      M.access("mov.store", address(Text), Bits, New);
    else
      registerNamed(Text) = M.zeroExtend(New, Bits);
  }
  void setLast(const Datum &New) { set(I.Operands.back(), New); }

  Datum condition(StringRef Code) {
    if (Code.consume_front("n"))
      return M.negate(condition(Code));
    if (Code == "e")
      return M["equal"];
    if (Code.starts_with("g") || Code.starts_with("a"))
      return M.negate(condition((Code[0] == 'g' ? "l" : "b") +
                                std::string(Code.size() == 1 ? "e" : "")));
    if (Code != "s" && Code[0] != 'l' && Code[0] != 'b')
      M.refuse();
    Datum Strict = M[Code[0] == 'b' ? "below" : "less"];
    return Code.size() == 1 ? Strict : M.compute(Fn::Or, Strict, M["equal"]);
  }

  void moveStack(Value Bytes) {
    M["sp"] = M.compute(Fn::Add, M["sp"], Datum::of(Bytes));
  }
  Datum pop() {
    Datum Top = M.access("mov.load", M["sp"], 64);
    moveStack(8);
    return Top;
  }

  bool control(StringRef Name) {
    if (Name == "jmp") {
      M.jump(M.number(I.Operands[0]));
    } else if (Name.consume_front("j")) {
      M.branch(condition(Name), M.number(I.Operands[0]));
    } else if (Name == "callq") {
      moveStack(-8);
      M.call(M.number(I.Operands[0]));
    } else if (Name == "retq") {
      moveStack(8);
      M.returnToCaller();
    } else if (Name == "ud2" || Name == "xabort") {
      M.stop();
    } else if (Name == "mfence" || Name == "xbegin" || Name == "xend") {
      M.perform(Name);
    } else {
      return Name.starts_with("nop") || Name == "endbr64";
    }
    return true;
  }

  bool move(StringRef Name) {
    if (Name.consume_front("set")) {
      Bits = 8;
      setLast(condition(Name));
    } else if (Name == "leave") {
      M["sp"] = M["bp"];
      M["bp"] = pop();
    } else if (Name == "cltq") {
      M["a"] = M.signExtend(M["a"], 32);
    } else if (Name = Name.drop_back(); Name == "mov" || Name == "movabs") {
      setLast(get(0));
    } else if (Name == "lea") {
      setLast(address(I.Operands[0]));
    } else if (Name == "push") {
      Datum Pushed = get(0);
      moveStack(-8);
      M.access("mov.store", M["sp"], 64, Pushed);
    } else if (Name == "pop") {
      setLast(pop());
    } else if (Name.consume_front("cmov")) {
      Datum Then = get(0);
      setLast(M.select(condition(Name), Then, get(1)));
    } else if (Name.drop_back() == "movz" || Name.drop_back() == "movs") {
      unsigned Wide = std::exchange(Bits, bitsOf(Name.back()));
      Datum Extended = Name[3] == 'z' ? M.zeroExtend(get(0), Bits)
                                      : M.signExtend(get(0), Bits);
      Bits = Wide;
      setLast(Extended);
    } else {
      return false;
    }
    return true;
  }

  void update(StringRef Name) {
    bool Reversed = isMemory(I.Operands[0]) && Name == "xchg";
    Datum At = address(Reversed ? I.Operands[0] : I.Operands.back()),
          Given = get(Reversed), Expected = M["a"];
    Datum Old =
        M.access("xchg", At, Bits, Given, Name == "xadd" ? Fn::Add : Fn::Second,
                 Name == "cmpxchg" ? &Expected : nullptr);
    if (Name != "cmpxchg") {
      if (Name == "xadd")
        M.compare(M.compute(Fn::Add, Old, Given), {0}, Bits);
      return set(I.Operands[Reversed], Old);
    }
    M.compare(Expected, Old, Bits);
    M["a"] = Old;
  }

  void arithmetic(StringRef Name) {
    auto Function = llvm::StringSwitch<std::optional<Fn>>(Name)
                        .Cases("add", "inc", Fn::Add)
                        .Cases("sub", "dec", "cmp", Fn::Sub)
                        .Cases("and", "test", Fn::And)
                        .Cases("xor", "not", Fn::Xor)
                        .Cases("imul", "neg", Fn::Mul)
                        .Case("or", Fn::Or)
                        .Default(std::nullopt);
    if (!Function || Bits == 0 || (Name == "imul" && I.Operands.size() == 1))
      M.refuse();
    // A locked update of the stack is how GCC writes a fence.
    if (I.Locked && Name == "or" && I.Operands[0] == "$0" &&
        I.Operands[1].ends_with("(%rsp)"))
      return M.perform("mfence");
    bool Clears = Name == "xor" && I.Operands[0] == I.Operands[1];
    Datum Right = Clears                  ? Datum::of(0)
                  : I.Operands.size() > 1 ? get(0)
                                          : Datum::of(Name[0] == 'n' ? -1 : 1),
          Left = Clears     ? Right
                 : I.Locked ? M.access("xchg", address(I.Operands.back()), Bits,
                                       Right, *Function)
                            : get(I.Operands.size() > 1),
          Result = M.compute(*Function, Left, Right);
    if (Name == "sub" || Name == "cmp")
      M.compare(Left, Right, Bits);
    else if (Name != "not")
      M.compare(Result, Datum::of(0), Bits);
    // These set the carry in ways that are not modelled.
    if (Function == Fn::Add || Function == Fn::Mul || Name == "dec")
      M["below"] = {};
    if (Name != "cmp" && Name != "test" && !I.Locked)
      setLast(Result);
  }

  void execute() {
    StringRef Name = I.Mnemonic, Stem = Name.drop_back();
    if (Stem == "xchg" || (I.Locked && (Stem == "xadd" || Stem == "cmpxchg")))
      update(Stem);
    else if (!control(Name) && !move(Name))
      arithmetic(Stem);
  }
};
} // namespace

const Dialect lift::X86Dialect = {
    [](Machine &M, const Decoded &I) { Executor{M, I}.execute(); },
    {"di", "si"},
    "a",
    "sp"};
