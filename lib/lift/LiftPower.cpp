// What Power instructions do.
#include "lift/Machine.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::lift;
using llvm::StringRef;

namespace {
enum ConditionBit { Less, Greater, Equal };

struct Executor {
  Machine &M;
  const Decoded &I;

  Datum immediate(size_t Index) { return M.number(I.Operands.at(Index)); }
  Value number(size_t Index) { return *immediate(Index).Known; }
  Datum get(size_t Index) { return M[I.Operands.at(Index)]; }
  Datum base(StringRef Name) {
    return Name == "0"    ? Datum::of(0)
           : Name == "13" ? Datum::of(Machine::ThreadLocal)
                          : M[Name.str()];
  }
  Datum &bit(Value Number) { return M["cr" + std::to_string(Number)]; }

  Datum bitOf(const Datum &Word, Value Number) {
    return M.compute(Fn::NotEqual,
                     M.compute(Fn::And, Word, Datum::of(uint64_t(1) << Number)),
                     {0});
  }

  void compare(Value Field, const Datum &A, const Datum &B, unsigned Bits,
               bool Unsigned = false) {
    M.compare(A, B, Bits);
    Datum Smaller = bit(4 * Field + Less) = M[Unsigned ? "below" : "less"];
    bit(4 * Field + Equal) = M["equal"];
    bit(4 * Field + Greater) = M.negate(M.compute(Fn::Or, Smaller, M["equal"]));
  }
  void set(const Datum &New) {
    M[I.Operands[0]] = New;
    if (I.Mnemonic.ends_with('.'))
      compare(0, New, Datum::of(0), 64);
  }

  bool control(StringRef Name) {
    auto Test = [&](bool Wanted, size_t Index) {
      return Wanted ? bit(number(Index)) : M.negate(bit(number(Index)));
    };
    if (Name == "b") {
      M.jump(immediate(0));
    } else if (Name == "bl") {
      M.call(immediate(0));
    } else if (Name == "blr") {
      M.returnToCaller();
    } else if (Name == "bt" || Name == "bf") {
      M.branch(Test(Name == "bt", 0), immediate(1));
    } else if (Name == "btlr" || Name == "bflr") {
      M.branch(Test(Name == "btlr", 0), std::nullopt);
    } else if (Name == "bclr" && (number(0) & 0b10100) == 0b00100) {
      M.branch(Test(number(0) & 8, 1), std::nullopt);
    } else if (Name == "trap" || Name == "tabort") {
      M.stop();
    } else if (llvm::is_contained({"sync", "lwsync", "isync", "tend"}, Name)) {
      M.perform(Name);
    } else if (Name == "tbegin") {
      M.perform(Name);
      bit(Less) = bit(Greater) = bit(Equal) = Datum::of(0);
    } else {
      return Name == "nop" || Name == "mtlr";
    }
    return true;
  }

  bool access(StringRef Name) {
    if (!llvm::is_contained({"ld", "lwz", "lwa", "lbz", "ldx", "lwzx", "ldarx",
                             "lwarx", "std", "stw", "stb", "stdu", "stdx",
                             "stwx", "stdcx", "stwcx"},
                            Name))
      return false;
    bool Loads = Name[0] == 'l';
    char Size = Name[Loads ? 1 : 2];
    unsigned Bits = Size == 'd' ? 64 : Size == 'w' ? 32 : 8;
    auto [Offset, Base] = StringRef(I.Operands[1]).rtrim(')').split('(');
    Datum At = Name.ends_with("x")
                   ? M.compute(Fn::Add, base(I.Operands[1]), get(2))
                   : M.compute(Fn::Add, base(Base), M.number(Offset));
    if (Loads) {
      Datum Read = M.access(Name.ends_with("arx") ? "larx" : "ld", At, Bits);
      set(Name == "lwa" ? M.signExtend(Read, Bits) : Read);
    } else if (Name.ends_with("cx")) {
      bit(Equal) = M.negate(M.access("stcx", At, Bits, get(0)));
      bit(Less) = bit(Greater) = Datum::of(0);
    } else {
      M.access("st", At, Bits, get(0));
      if (Name == "stdu")
        M[Base.str()] = At;
    }
    return true;
  }

  bool conditions(StringRef Name) {
    if (Name.consume_front("cmp")) {
      bool Unsigned = Name.consume_front("l");
      size_t First = I.Operands.size() - 2;
      compare(First ? number(0) : 0, get(First),
              Name.ends_with("i") ? immediate(First + 1) : get(First + 1),
              Name[0] == 'd' ? 64 : 32, Unsigned);
    } else if (Name.consume_front("isel")) {
      Value Tested = Name == "lt"   ? Value(Less)
                     : Name == "gt" ? Value(Greater)
                     : Name == "eq" ? Value(Equal)
                                    : number(3);
      set(M.select(bit(Tested), base(I.Operands[1]), get(2)));
    } else if (Name == "crset" || Name == "crclr") {
      bit(number(0)) = Datum::of(Name == "crset");
    } else if (Name == "crmove" || Name == "crnot") {
      bit(number(0)) =
          Name == "crnot" ? M.negate(bit(number(1))) : bit(number(1));
    } else if (Name == "mtocrf") {
      Value First = 4 * std::countl_zero(uint8_t(number(0)));
      for (Value Each : {First + Less, First + Greater, First + Equal})
        bit(Each) = bitOf(get(1), 31 - Each);
    } else if (Name == "mfocrf") {
      Value First = 4 * std::countl_zero(uint8_t(number(1)));
      Datum Field = Datum::of(0);
      // A spill moves the whole field, with bits that were never set.
      for (Value Each : {First + Less, First + Greater, First + Equal})
        if (bit(Each).Known || bit(Each).Register >= 0)
          Field = M.compute(Fn::Or, Field,
                            M.compute(Fn::Mul, bit(Each),
                                      Datum::of(Value(1) << (31 - Each))));
      set(Field);
    } else {
      return false;
    }
    return true;
  }

  /// Compilers test for zero with these. Only the bit that says so is right.
  bool zeroTest(StringRef Name) {
    auto MoveBit = [&](Value From, Value To) {
      set(M.compute(Fn::Mul, bitOf(get(1), From), {Value(1) << To}));
    };
    if (Name == "cntlzd" || Name == "cntlzw") {
      unsigned Bits = Name == "cntlzd" ? 64 : 32;
      set(M.compute(Fn::Mul, M.negate(M.zeroExtend(get(1), Bits)), {Bits}));
    } else if (Name == "rldicl" && number(3) == 63) {
      MoveBit((64 - number(2)) % 64, 0);
    } else if ((Name == "rlwinm" || Name == "rlwimi") &&
               number(3) == number(4)) {
      Value To = 31 - number(3);
      Datum Kept = Name == "rlwinm"
                       ? Datum::of(0)
                       : M.compute(Fn::AndNot, get(0), {Value(1) << To});
      MoveBit((32 + To - number(2)) % 32, To);
      set(M.compute(Fn::Or, get(0), Kept));
    } else if (Name == "addic" && number(2) == -1) {
      M["carry"] = M.compute(Fn::NotEqual, get(1), {0});
      set(M.compute(Fn::Add, get(1), {-1}));
    } else if (Name == "subfe") {
      Datum Borrow = M.negate(std::exchange(M["carry"], {}));
      set(M.compute(Fn::Sub, M.compute(Fn::Sub, get(2), get(1)), Borrow));
    } else {
      return false;
    }
    return true;
  }

  bool move(StringRef Name) {
    if (Name == "li" || Name == "lis")
      set({number(1) * (Name == "li" ? 1 : 1 << 16)});
    else if (Name == "addi" || Name == "addis")
      set(M.compute(Fn::Add, base(I.Operands[1]),
                    {number(2) * (Name == "addi" ? 1 : 1 << 16)}));
    else if (Name == "mr")
      set(get(1));
    else if (Name == "mflr")
      set({});
    else if (Name == "extsw")
      set(M.signExtend(get(1), 32));
    else if (Name == "clrldi" || Name == "clrlwi")
      set(M.zeroExtend(get(1), (Name == "clrldi" ? 64 : 32) - number(2)));
    else if (Name == "neg" || Name == "not")
      set(M.compute(Fn::Sub, {Name == "neg" ? 0 : -1}, get(1)));
    else
      return false;
    return true;
  }

  void arithmetic(StringRef Name) {
    bool HasImmediate = Name.consume_back("i");
    auto Function = llvm::StringSwitch<std::optional<Fn>>(Name)
                        .Case("add", Fn::Add)
                        .Case("sub", Fn::Sub)
                        .Case("and", Fn::And)
                        .Case("andc", Fn::AndNot)
                        .Case("or", Fn::Or)
                        .Case("xor", Fn::Xor)
                        .Cases("mull", "mulld", Fn::Mul)
                        .Default(std::nullopt);
    if (!Function)
      M.refuse();
    set(M.compute(*Function, get(1), HasImmediate ? immediate(2) : get(2)));
  }

  void execute() {
    StringRef Name = StringRef(I.Mnemonic).rtrim("+-.");
    if (!control(Name) && !access(Name) && !conditions(Name) &&
        !zeroTest(Name) && !move(Name))
      arithmetic(Name);
  }
};
} // namespace

const Dialect lift::PowerDialect = {
    [](Machine &M, const Decoded &I) { Executor{M, I}.execute(); },
    {"3", "4"},
    "3",
    "1"};
