// AArch64.
#include "litmus/Assembly.h"
#include "litmus/Lse.h"

#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

static std::string registerName(StringRef Word) {
  unsigned Number;
  bool Prefixed = Word.consume_front("w") || Word.consume_front("x");
  return Prefixed && !Word.getAsInteger(10, Number) && Number < 31
             ? "X" + std::to_string(Number)
             : "";
}

static Argument parseArgument(Assembler &A, Cursor &In) {
  std::string Word = In.peekWord().lower();
  if (std::optional<Argument> Register =
          A.acceptRegister(In, Word[0] == 'w' ? "w" : "x"))
    return *Register;
  In.accept("#");
  if (std::optional<Value> Number = In.number())
    return Assembler::immediate(*Number, "#");
  if (!In.accept("["))
    return {Word == "wzr" || Word == "xzr" ? Argument::Immediate
                                           : Argument::Word,
            {},
            0,
            In.word("an operand"),
            Word};
  Argument Memory{Argument::Memory};
  do {
    if (In.rest().starts_with("["))
      In.fail("expected a register or a number");
    Argument Part = parseArgument(A, In);
    if (Part.What == Argument::Word && Part.Native != "sxtw" &&
        Part.Native != "uxtw")
      A.fail("'" + Part.Text + "' is not supported in an address");
    llvm::append_range(Memory.Registers, Part.Registers);
    Memory.Constant += Part.Constant;
    Memory.Native += (Memory.Native.empty() ? "[" : ",") + Part.Native;
  } while (In.accept(","));
  In.expect("]");
  Memory.Native += "]";
  return Memory;
}

static bool isZeroRegister(const Assembler &A, size_t Index) {
  return Index < A.Arguments.size() &&
         StringRef(A.Arguments[Index].Native).ends_with("zr");
}

static int resultIn(Assembler &A, size_t Index) {
  return isZeroRegister(A, Index) ? A.scratch("dropped") : A.destination(Index);
}

static bool translateLse(Assembler &A, StringRef Name) {
  std::optional<LseMnemonic> Parts = parseLse(Name);
  if (!Parts)
    return false;
  auto [Function, Compares, Drops, Order] = *Parts;
  A.requireCount(Drops ? 2 : 3);
  size_t Loaded = Compares ? 0 : 1;
  Instruction New{Compares ? Instruction::CompareExchange : Instruction::Update,
                  Drops ? A.scratch("dropped") : resultIn(A, Loaded),
                  Function,
                  A.value(0),
                  A.value(Compares),
                  A.address(Drops ? 1 : 2),
                  {Tag::SingleInstruction},
                  {Tag::SingleInstruction}};
  if (Drops || isZeroRegister(A, Loaded))
    New.Tags.add(Tag::NoReturn);
  else if (Order.starts_with("a"))
    New.Tags.add(Tag::A);
  if (Order.ends_with("l"))
    New.WriteTags.add(Tag::StoreRelease);
  New.FailTags = New.Tags;
  A.add(New);
  return true;
}

static bool translateAccess(Assembler &A, StringRef Name) {
  constexpr Tag X = Tag::Exclusive, L = Tag::StoreRelease;
  auto Tags = llvm::StringSwitch<std::optional<TagSet>>(Name)
                  .Cases("ldr", "str", TagSet())
                  .Case("ldar", TagSet{Tag::A})
                  .Case("ldapr", TagSet{Tag::AcquirePC})
                  .Cases("ldxr", "stxr", TagSet{X})
                  .Case("ldaxr", TagSet{X, Tag::A})
                  .Case("stlr", TagSet{L})
                  .Case("stlxr", TagSet{X, L})
                  .Default(std::nullopt);
  if (!Tags)
    return translateLse(A, Name);
  bool HasStatus = Name.starts_with("st") && Tags->has(X);
  A.requireCount(2 + HasStatus);
  if (Name.starts_with("ld"))
    A.add({.What = Instruction::Load,
           .Result = resultIn(A, 0),
           .Address = A.address(1),
           .Tags = *Tags});
  else
    A.add({.What = HasStatus ? Instruction::StoreExclusive : Instruction::Store,
           .Result = HasStatus ? resultIn(A, 0) : -1,
           .B = A.value(HasStatus),
           .Address = A.address(1 + HasStatus),
           .WriteTags = *Tags});
  return true;
}

static void addBarrier(Assembler &A, bool IsDsb) {
  StringRef Kind = A.argument(0, Argument::Word).Native;
  bool Shared = Kind.consume_front("ish") || Kind.consume_front("osh");
  int Strength = Kind == (Shared ? "" : "sy") ? 0
                 : Kind == "ld"               ? 1
                 : Kind == "st"               ? 2
                                              : -1;
  if (Strength < 0)
    A.fail("the barrier option '" + A.Arguments[0].Text + "' is not supported");
  A.add({.What = Instruction::Fence,
         .Tags = {Tag(int(IsDsb ? Tag::DsbFull : Tag::DmbFull) + Strength)}});
}

static bool translate(Assembler &A) {
  StringRef Name = A.Mnemonic;
  auto Function = llvm::StringSwitch<Fn>(Name)
                      .Cases("add", "adds", Fn::Add)
                      .Cases("sub", "subs", Fn::Sub)
                      .Cases("and", "ands", Fn::And)
                      .Case("orr", Fn::Or)
                      .Case("eor", Fn::Xor)
                      .Case("mul", Fn::Mul)
                      .Default(Fn::Second);
  if (Function != Fn::Second) {
    A.requireCount(
        !A.Arguments.empty() && A.Arguments.back().Native == "sxtw" ? 4 : 3);
    int Result = resultIn(A, 0);
    A.compute(Result, Function, A.value(1), A.value(2));
    if (Name.ends_with("s"))
      A.compare({Result}, {});
  } else if (Name == "mov" || Name == "sxtw") {
    A.requireCount(2);
    A.compute(resultIn(A, 0), Fn::Second, {}, A.value(1));
  } else if (Name == "cmp") {
    A.requireCount(2);
    A.compare(A.value(0), A.value(1));
  } else if (Name == "cbz" || Name == "cbnz") {
    A.requireCount(2);
    A.addJump({Instruction::Branch, -1,
               Name == "cbz" ? Fn::Equal : Fn::NotEqual, A.value(0)});
  } else if (Name == "b" || Name.consume_front("b.")) {
    return A.branchOnFlags(Name == "b" ? "" : Name);
  } else if (Name == "dmb" || Name == "dsb") {
    addBarrier(A, Name == "dsb");
  } else if (Name == "isb") {
    A.add({.What = Instruction::Fence, .Tags = {Tag::Isb}});
  } else if (Name == "tstart") {
    A.add({.What = Instruction::Begin,
           .Result = A.destination(0),
           .Target = unsigned(A.Into.Code.size() + 2)});
    A.compute(A.destination(0), Fn::Second, {}, {});
  } else if (Name == "tcommit") {
    A.add({Instruction::Commit});
  } else if (Name == "tcancel") {
    A.add({.What = Instruction::Abort, .B = A.value(0)});
  } else {
    return Name == "nop" || translateAccess(A, Name);
  }
  return true;
}

const Dialect litmus::ArmDialect = {
    "AArch64",
    Arch::ARMv8,
    registerName,
    parseArgument,
    translate,
    "mov ldr ldar ldapr ldxr ldaxr str stlr stxr stlxr swp swpal cas casal "
    "ldadd stadd add sub eor and orr cmp b b.eq "
    "b.ne cbz cbnz dmb dsb isb tstart tcommit tcancel"};
