// What AArch64 instructions do.
#include "lift/Machine.h"
#include "litmus/Lse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::lift;
using llvm::StringRef;

namespace {
struct Executor {
  Machine &M;
  const Decoded &I;
  unsigned Bits = !I.Operands.empty() && I.Operands[0][0] == 'w' ? 32 : 64;

  static bool isZero(StringRef Name) { return Name.ends_with("zr"); }
  Datum &registerNamed(StringRef Name) {
    if (Name != "sp" && Name[0] != 'w' && Name[0] != 'x')
      M.refuse("this form of it is not known");
    return M[Name.ltrim("wx").str()];
  }
  Datum valueOf(StringRef Text) {
    return Text.consume_front("#") ? M.number(Text)
           : isZero(Text)          ? Datum::of(0)
                                   : registerNamed(Text);
  }
  Datum get(size_t Index) { return valueOf(I.Operands.at(Index)); }
  void set(size_t Index, const Datum &New) {
    registerNamed(I.Operands[Index]) = M.zeroExtend(New, Bits);
  }

  /// The operand, shifted if one more says so.
  Datum shifted(size_t Index) {
    if (Index + 1 == I.Operands.size())
      return get(Index);
    StringRef Shift = I.Operands[Index + 1];
    Shift.consume_front("lsl#");
    return M.compute(Fn::Mul, get(Index),
                     Datum::of(uint64_t(1) << *M.number(Shift).Known));
  }

  /// Also writes the base back, where the operand asks.
  Datum address(size_t Index) {
    StringRef Text = I.Operands.at(Index);
    if (Text.count(',') > 1 || Text[0] != '[')
      M.refuse("this form of it is not known");
    auto [Base, Offset] = Text.trim("[]!").split(',');
    Datum At = M.compute(Fn::Add, valueOf(Base),
                         Offset.empty() ? Datum::of(0) : valueOf(Offset));
    if (Text.ends_with("!"))
      registerNamed(Base) = At;
    else if (Index + 1 < I.Operands.size())
      registerNamed(Base) = M.compute(Fn::Add, At, get(Index + 1));
    return At;
  }

  Datum condition(StringRef Code) {
    constexpr const char *Pairs[][2] = {{"eq", "ne"}, {"lt", "ge"},
                                        {"lo", "hs"}, {"mi", "pl"},
                                        {"le", "gt"}, {"ls", "hi"}};
    for (auto [Holds, Opposite] : Pairs)
      if (Code == Opposite)
        return M.negate(condition(Holds));
    if (Code == "le" || Code == "ls")
      return M.compute(Fn::Or, M[Code == "le" ? "less" : "below"], M["equal"]);
    return M[Code == "eq"                   ? "equal"
             : Code == "lo"                 ? "below"
             : Code == "lt" || Code == "mi" ? "less"
                                            : "junk"];
  }

  bool control(StringRef Name) {
    auto Target = [&] { return M.number(I.Operands.back()); };
    if (Name == "b") {
      M.jump(Target());
    } else if (Name == "bl") {
      M.call(Target());
    } else if (Name == "ret") {
      M.returnToCaller();
    } else if (Name.consume_front("b.")) {
      M.branch(condition(Name), Target());
    } else if (llvm::is_contained({"cbz", "cbnz", "tbz", "tbnz"}, Name)) {
      Datum Tested = Name[0] == 'c'
                         ? M.zeroExtend(get(0), Bits)
                         : M.compute(Fn::And, get(0),
                                     Datum::of(uint64_t(1) << *get(1).Known));
      M.branch(Name.size() == 3 ? M.negate(Tested) : Tested, Target());
    } else if (Name == "brk" || Name == "tcancel") {
      M.stop();
    } else if (Name == "dmb") {
      M.perform("dmb." + I.Operands[0]);
    } else if (Name == "isb" || Name == "tcommit") {
      M.perform(Name);
    } else if (Name == "tstart") {
      M.perform(Name);
      set(0, Datum::of(0));
    } else {
      return llvm::is_contained({"nop", "bti", "paciasp", "autiasp", "clrex"},
                                Name);
    }
    return true;
  }

  bool update(StringRef Name) {
    std::optional<litmus::LseMnemonic> Parts = litmus::parseLse(Name);
    if (!Parts)
      return false;
    auto [Function, Compares, Drops, Order] = *Parts;
    Datum Expected = get(0), At = address(Drops ? 1 : 2);
    Drops = Drops || isZero(I.Operands[!Compares]);
    Datum Old =
        M.access("swp" + Order.str() + (Drops ? ".zr" : ""), At, Bits,
                 get(Compares), Function, Compares ? &Expected : nullptr);
    if (!Drops)
      set(!Compares, Old);
    return true;
  }

  bool access(std::string Name) {
    if (!Name.starts_with("ld") && !Name.starts_with("st"))
      return false;
    // The unscaled forms differ only in their offsets.
    std::erase(Name, 'u');
    if (Name == "ldp" || Name == "stp") {
      Datum First = address(2);
      for (size_t Each : {0, 1}) {
        Datum At = M.compute(Fn::Add, First, Datum::of(Each * Bits / 8));
        if (Name == "ldp")
          set(Each, M.access("ldr", At, Bits));
        else
          M.access("str", At, Bits, get(Each));
      }
    } else if (Name == "ldrsw") {
      set(0, M.signExtend(M.access("ldr", address(1), 32), 32));
    } else if (Name.ends_with("xr") && Name[0] == 's') {
      set(0, M.access(Name, address(2), I.Operands[1][0] == 'w' ? 32 : 64,
                      get(1)));
    } else {
      unsigned Width = Name.ends_with("b") ? 8 : Bits;
      Name.resize(Name.size() - (Width == 8));
      if (Name[0] == 'l')
        set(0, M.access(Name, address(1), Width));
      else
        M.access(Name, address(1), Width, get(0));
    }
    return true;
  }

  bool move(StringRef Name) {
    if (Name == "mov")
      set(0, get(1));
    else if (Name == "adrp" || Name == "adr")
      set(0, M.number(StringRef(I.Operands[1]).ltrim('#')));
    else if (Name == "mrs" && I.Operands[1] == "TPIDR_EL0")
      set(0, Datum::of(Machine::ThreadLocal));
    else if (Name == "sxtw")
      set(0, M.signExtend(get(1), 32));
    else if (Name == "neg" || Name == "mvn")
      set(0, M.compute(Fn::Sub, Datum::of(Name == "neg" ? 0 : -1), shifted(1)));
    else if (Name == "cset")
      set(0, condition(I.Operands[1]));
    else if (Name == "csel" || Name == "csinc")
      set(0, M.select(condition(I.Operands[3]), get(1),
                      M.compute(Fn::Add, get(2), Datum::of(Name == "csinc"))));
    else
      return false;
    return true;
  }

  void arithmetic(StringRef Name) {
    bool OnlyFlags = Name == "cmp" || Name == "cmn" || Name == "tst",
         SetsFlags = OnlyFlags || Name.consume_back("s");
    auto Function = llvm::StringSwitch<std::optional<Fn>>(Name)
                        .Cases("add", "cmn", Fn::Add)
                        .Cases("sub", "cmp", Fn::Sub)
                        .Cases("and", "tst", Fn::And)
                        .Case("bic", Fn::AndNot)
                        .Case("orr", Fn::Or)
                        .Case("eor", Fn::Xor)
                        .Case("mul", Fn::Mul)
                        .Default(std::nullopt);
    if (!Function)
      M.refuse();
    Datum Left = get(!OnlyFlags), Right = shifted(1 + !OnlyFlags),
          Result = M.compute(*Function, Left, Right);
    if (SetsFlags && Function == Fn::Sub) {
      M.compare(Left, Right, Bits);
    } else if (SetsFlags) {
      M.compare(Result, Datum::of(0), Bits);
      M["below"] = {};
    }
    if (!OnlyFlags)
      set(0, Result);
  }

  void execute() {
    StringRef Name = I.Mnemonic;
    if (!control(Name) && !update(Name) && !access(I.Mnemonic) && !move(Name))
      arithmetic(Name);
  }
};
} // namespace

const Dialect lift::ArmDialect = {
    [](Machine &M, const Decoded &I) { Executor{M, I}.execute(); },
    {"0", "1"},
    "0",
    "sp"};
