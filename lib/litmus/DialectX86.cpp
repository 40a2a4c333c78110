// x86: Intel syntax for "X86", and AT&T syntax for "X86_64".
#include "litmus/Assembly.h"

#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

static constexpr StringRef Classic[] = {"ax", "bx", "cx", "dx",
                                        "si", "di", "bp"};

size_t litmus::x86Rank(StringRef Register) {
  size_t Rank = llvm::find(Classic, Register.drop_front().lower()) - Classic;
  return Rank < std::size(Classic) ? Rank : Rank + Register.size();
}

static std::string intelName(StringRef Word) {
  return Word.starts_with("e") && llvm::is_contained(Classic, Word.drop_front())
             ? Word.upper()
             : "";
}

static std::string wideName(StringRef Word) {
  if ((Word.starts_with("e") || Word.starts_with("r")) &&
      llvm::is_contained(Classic, Word.drop_front()))
    return "r" + Word.drop_front().str();
  unsigned Number;
  Word.consume_back("d");
  return Word.starts_with("r") && !Word.drop_front().getAsInteger(10, Number) &&
                 Number >= 8 && Number < 16
             ? Word.str()
             : "";
}

/// Adds a register or a location to an address.
static void addPart(Assembler &A, Cursor &In, Argument &Memory) {
  In.accept("%");
  if (std::optional<Argument> Register = A.acceptRegister(In, "q")) {
    Memory.Registers.push_back(Register->Registers[0]);
    Memory.Text += (Memory.Text.empty() ? "" : ",") + Register->Native;
    return;
  }
  size_t Offset = In.offset();
  unsigned Location = A.Owner.locationNamed(In.word("a location"), Offset);
  Memory.Constant += addressOf(Location);
  Memory.Text +=
      (Memory.Text.empty() ? "%q[m" : ",%q[m") + std::to_string(Location) + "]";
}

static Argument parseArgument(Assembler &A, Cursor &In) {
  In.accept("%");
  bool IsWide = In.peekWord().starts_with_insensitive("r") &&
                !In.peekWord().ends_with_insensitive("d");
  if (std::optional<Argument> Register =
          A.acceptRegister(In, IsWide ? "q" : "k"))
    return *Register;
  bool IsNumber = In.accept("$");
  if (std::optional<Value> Number = In.number())
    return Assembler::immediate(*Number, "$");
  if (IsNumber)
    In.fail("expected a number");
  Argument Memory{Argument::Memory};
  if (!In.peekWord().empty()) {
    Cursor After = In;
    if (std::string Word = After.word(""); !After.rest().starts_with("(")) {
      In = After;
      return {.Text = Word};
    }
    addPart(A, In, Memory);
  }
  const char *Close = In.accept("[") ? "]" : (In.expect("("), ")");
  addPart(A, In, Memory);
  In.expect(Close);
  Memory.Native = "(" + Memory.Text + ")";
  return Memory;
}

static const TagSet LockedTags{Tag::A, Tag::Exclusive, Tag::SingleInstruction};

static void addLocked(Assembler &A, Instruction::Kind What, int Result,
                      Fn Function, Operand B, Operand Expected = {}) {
  A.add({What, Result, Function, Expected, B, A.address(0), LockedTags,
         LockedTags, LockedTags});
}

static Operand read(Assembler &A, size_t Index) {
  if (A.Arguments[Index].What != Argument::Memory)
    return A.value(Index);
  A.add({.What = Instruction::Load,
         .Result = A.scratch("loaded"),
         .Address = A.address(Index)});
  return {A.scratch("loaded")};
}

static void write(Assembler &A, Operand From) {
  if (A.Arguments[0].What == Argument::Memory)
    A.add({.What = Instruction::Store, .B = From, .Address = A.address(0)});
  else
    A.compute(A.destination(0), Fn::Second, {}, From);
}

static void arithmetic(Assembler &A, Fn Function, Operand By) {
  Operand Flags{A.scratch("flags")}, Old{A.scratch("loaded")};
  if (A.Locked)
    addLocked(A, Instruction::Update, Old.Register, Function, By);
  A.compute(Flags.Register, Function, A.Locked ? Old : read(A, 0), By);
  if (!A.Locked)
    write(A, Flags);
}

static bool translateWithTwo(Assembler &A, StringRef Name, int Accumulator) {
  auto Function = llvm::StringSwitch<Fn>(Name)
                      .Case("add", Fn::Add)
                      .Case("sub", Fn::Sub)
                      .Case("and", Fn::And)
                      .Case("or", Fn::Or)
                      .Case("xor", Fn::Xor)
                      .Default(Fn::Second);
  if (Function == Fn::Second &&
      !llvm::is_contained<StringRef>(
          {"mov", "cmp", "test", "xchg", "xadd", "cmpxchg"}, Name))
    return false;
  A.requireCount(2);
  if (A.Arguments[0].What == Argument::Memory)
    A.value(1);
  if ((Name == "xadd" || Name == "cmpxchg") && !A.Locked)
    A.fail("'" + Name.str() + "' is supported only with 'lock'");
  if (Name == "xchg" && A.Arguments[1].What == Argument::Memory)
    std::swap(A.Arguments[0], A.Arguments[1]);
  if (Name == "mov") {
    write(A, read(A, 1));
  } else if (Name == "cmp" || Name == "test") {
    A.compute(A.scratch("flags"), Name == "cmp" ? Fn::Sub : Fn::And, read(A, 0),
              read(A, 1));
  } else if (Name == "cmpxchg") {
    addLocked(A, Instruction::CompareExchange, A.scratch("loaded"), Fn::Second,
              A.value(1), {Accumulator});
    A.compare({Accumulator}, {A.scratch("loaded")});
    A.compute(Accumulator, Fn::Second, {}, {A.scratch("loaded")});
  } else if (Function == Fn::Second) {
    addLocked(A, Instruction::Update, A.destination(1),
              Name == "xadd" ? Fn::Add : Fn::Second, A.value(1));
  } else {
    arithmetic(A, Function, read(A, 1));
  }
  return true;
}

/// The destination comes first.
static bool translate(Assembler &A, StringRef Name) {
  auto Accumulator = [&] {
    return A.Into.registerNamed(A.Syntax.RegisterName("eax"));
  };
  if (A.Locked &&
      !llvm::is_contained<StringRef>({"add", "sub", "and", "or", "xor", "inc",
                                      "dec", "xchg", "xadd", "cmpxchg"},
                                     Name))
    A.fail("'lock' cannot stand before '" + Name.str() + "'");
  auto Fence = llvm::StringSwitch<Tag>(Name)
                   .Case("mfence", Tag::MFence)
                   .Case("lfence", Tag::LFence)
                   .Case("sfence", Tag::SFence)
                   .Default(Tag::Count);
  if (Fence != Tag::Count || Name == "xend" || Name == "nop") {
    A.requireCount(0);
    if (Name != "nop")
      A.add(Name == "xend"
                ? Instruction{Instruction::Commit}
                : Instruction{.What = Instruction::Fence, .Tags = {Fence}});
  } else if (Name == "xbegin") {
    A.addJump({Instruction::Begin, Accumulator()});
  } else if (Name == "xabort") {
    A.add({.What = Instruction::Abort, .B = A.value(0)});
  } else if (Name == "inc" || Name == "dec") {
    A.requireCount(1);
    arithmetic(A, Name == "inc" ? Fn::Add : Fn::Sub, Operand::of(1));
  } else if (Name.consume_front("j")) {
    return !Name.empty() && A.branchOnFlags(Name == "mp" ? "" : Name);
  } else {
    return translateWithTwo(A, Name, Name == "cmpxchg" ? Accumulator() : -1);
  }
  return true;
}

static bool translateIntel(Assembler &A) {
  bool Known = translate(A, std::string(A.Mnemonic));
  std::ranges::reverse(A.Arguments);
  if (Known &&
      (A.Arguments.size() == 2 || A.Mnemonic == "inc" || A.Mnemonic == "dec"))
    A.Mnemonic += 'l';
  return Known;
}

static bool translateAtt(Assembler &A) {
  StringRef Name = A.Mnemonic;
  if (!Name.starts_with("j") && (Name.ends_with("l") || Name.ends_with("q")))
    Name = Name.drop_back();
  std::ranges::reverse(A.Arguments);
  bool Known = translate(A, Name);
  std::ranges::reverse(A.Arguments);
  return Known;
}

static constexpr char Examples[] =
    "mov xchg xadd cmpxchg add sub and or xor inc dec cmp test jmp je jne "
    "mfence lfence sfence xbegin xend xabort";
const Dialect litmus::X86Dialect = {"X86",         Arch::X86,      intelName,
                                    parseArgument, translateIntel, Examples};
const Dialect litmus::X86_64Dialect = {"X86_64",      Arch::X86,    wideName,
                                       parseArgument, translateAtt, Examples};
