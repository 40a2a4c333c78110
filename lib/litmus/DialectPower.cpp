// Power.
#include "litmus/Assembly.h"

#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

static std::string registerName(StringRef Word) {
  unsigned Number;
  return Word.consume_front("r") && !Word.getAsInteger(10, Number) &&
                 Number < 32
             ? "r" + std::to_string(Number)
             : "";
}

static Argument parseArgument(Assembler &A, Cursor &In) {
  if (std::optional<Argument> Register = A.acceptRegister(In))
    return *Register;
  std::optional<Value> Number = In.number();
  if (!Number)
    return {.Text = In.word("an operand")};
  if (!In.accept("("))
    return Assembler::immediate(*Number, "");
  std::optional<Argument> Base = A.acceptRegister(In);
  if (!Base)
    In.fail("expected a register");
  In.expect(")");
  return {Argument::Memory, Base->Registers, *Number, "",
          std::to_string(*Number) + "(" + Base->Native + ")"};
}

/// As a base, r0 means zero.
static Operand baseOrZero(Assembler &A, size_t Index) {
  if (A.Arguments[Index].Text == "r0")
    A.Arguments[Index] = Assembler::immediate(0, "");
  return A.value(Index);
}

static Operand address(Assembler &A, bool Indexed) {
  if (!Indexed && A.Arguments.size() == 2)
    return A.address(1);
  A.requireCount(3);
  A.compute(A.scratch("address"), Fn::Add, baseOrZero(A, 1), A.value(2));
  // An old spelling of "d(rA)".
  if (!Indexed) {
    A.Arguments[1].Native += "(" + A.Arguments[2].Native + ")";
    A.Arguments.pop_back();
  }
  return {A.scratch("address")};
}

static bool translateAccess(Assembler &A, StringRef Name) {
  auto IsAny = [&](std::initializer_list<StringRef> Names) {
    return llvm::is_contained(Names, Name);
  };
  bool Indexed = Name.contains('x'),
       Exclusive = Name.contains("arx") || Name.contains("cx.");
  TagSet Tags = Exclusive ? TagSet{Tag::Exclusive} : TagSet();
  if (IsAny({"lwz", "ld", "lwzx", "ldx", "lwarx", "ldarx"}))
    A.add({.What = Instruction::Load,
           .Result = A.destination(0),
           .Address = address(A, Indexed),
           .Tags = Tags});
  else if (IsAny({"stw", "std", "stwx", "stdx", "stwcx.", "stdcx."}))
    A.add({.What = Exclusive ? Instruction::StoreExclusive : Instruction::Store,
           .Result = Exclusive ? A.scratch("flags") : -1,
           .B = {A.destination(0)},
           .Address = address(A, Indexed),
           .WriteTags = Tags});
  else
    return false;
  return true;
}

static bool translateTransactional(Assembler &A, StringRef Name) {
  if (Name == "tbegin.") {
    // Failure resumes here too, and shows as "equal".
    unsigned After = A.Into.Code.size() + 3;
    A.compare({}, {});
    A.add({.What = Instruction::Begin,
           .Result = A.scratch("texasru"),
           .Target = After});
    A.compare(Operand::of(1), {});
  } else if (Name == "tend.") {
    A.add({Instruction::Commit});
  } else if (Name == "tabort.") {
    A.add({.What = Instruction::Abort, .B = A.value(0)});
  } else if (Name == "mftexasru") {
    A.compute(A.destination(0), Fn::Second, {}, {A.scratch("texasru")});
    A.Mnemonic = "mfspr";
    A.Arguments.push_back(Assembler::immediate(131, ""));
  } else {
    return false;
  }
  if (A.Arguments.empty())
    A.Arguments.push_back(Assembler::immediate(0, ""));
  return true;
}

static bool translate(Assembler &A) {
  std::string Kept = A.Mnemonic;
  StringRef Name = Kept;
  auto Fence = llvm::StringSwitch<Tag>(Name)
                   .Cases("sync", "hwsync", Tag::Sync)
                   .Case("lwsync", Tag::LwSync)
                   .Case("isync", Tag::ISync)
                   .Case("eieio", Tag::Eieio)
                   .Default(Tag::Count);
  auto Function = llvm::StringSwitch<Fn>(Name.rtrim('.'))
                      .Cases("add", "addi", Fn::Add)
                      .Cases("sub", "subi", Fn::Sub)
                      .Cases("and", "andi", Fn::And)
                      .Cases("or", "ori", Fn::Or)
                      .Cases("xor", "xori", Fn::Xor)
                      .Cases("mullw", "mulli", Fn::Mul)
                      .Default(Fn::Second);
  if (Fence != Tag::Count) {
    A.requireCount(0);
    A.add({.What = Instruction::Fence, .Tags = {Fence}});
  } else if (Function != Fn::Second) {
    A.requireCount(3);
    A.compute(A.destination(0), Function,
              Name == "addi" ? baseOrZero(A, 1) : A.value(1), A.value(2));
    if (Name.ends_with("."))
      A.compare(A.value(0), {});
  } else if (Name == "li" || Name == "mr") {
    A.requireCount(2);
    A.compute(A.destination(0), Fn::Second, {}, A.value(1));
  } else if (llvm::is_contained<StringRef>({"cmpw", "cmpd", "cmpwi", "cmpdi"},
                                           Name)) {
    A.requireCount(2);
    A.compare(A.value(0), A.value(1));
  } else if (Name.consume_front("b")) {
    return Name.size() != 1 && A.branchOnFlags(Name);
  } else {
    return Name == "nop" || translateAccess(A, Name) ||
           translateTransactional(A, Name);
  }
  return true;
}

const Dialect litmus::PowerDialect = {
    "PPC",
    Arch::Power,
    registerName,
    parseArgument,
    translate,
    "li mr lwz ld lwzx stw std stwx lwarx stwcx. add addi xor and or cmpw "
    "cmpwi b beq bne sync lwsync isync eieio "
    "tbegin. tend. tabort. mftexasru"};
