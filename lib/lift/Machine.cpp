#include "lift/Machine.h"

#include "runtime/Abi.h"

using namespace tmlower;
using namespace tmlower::lift;
using Step = litmus::Instruction;

static constexpr Value Cells = Value(1) << 44, Results = Value(1) << 43,
                       StackTop = Value(1) << 41, FreeLock = StackTop + 4096,
                       RegionBytes = 1 << 20;
/// Where in every lifted thread the ways that lead to no result go.
static constexpr unsigned DeadEnd = 1;

static bool isNear(Value Address, Value Base) {
  return Address > Base - RegionBytes && Address < Base + RegionBytes;
}

static Step jumpTo(unsigned Target) {
  return {.What = Step::Branch, .Function = Fn::Equal, .Target = Target};
}

Machine::Machine(const MachineCode &Code, const LiftOptions &Options,
                 litmus::Thread &Into)
    : Code(Code), Options(Options), Into(Into),
      Spoken(Code.target() == Arch::X86     ? X86Dialect
             : Code.target() == Arch::Power ? PowerDialect
                                            : ArmDialect) {}

void Machine::run(const std::string &Function) {
  constexpr unsigned MaxSteps = 200'000;
  Into.Code = {jumpTo(DeadEnd + 1), {Step::Block}};
  Now.Next = Code.addressOf(Function);
  Now.Registers = {{Spoken.Arguments[0], Datum::of(Cells)},
                   {Spoken.Arguments[1], Datum::of(Results)},
                   {Spoken.StackPointer, Datum::of(StackTop)}};
  Now.Stack[FreeLock] = {Datum::of(0), 32};
  std::vector<size_t> Ends;
  for (unsigned Steps = 0;;) {
    while (Now.Next != 0 && !Now.Stopped) {
      Decoded Next = Code.decode(Address = Now.Next);
      Now.Next = Next.Next;
      if (++Steps > MaxSteps)
        refuse("the function is over the limit of 200,000 steps");
      Spoken.Execute(*this, Next);
    }
    if (!Now.Stopped) {
      Passes.push_back(Now.Executed);
      Ends.push_back(Into.Code.size());
    }
    Into.Code.push_back(jumpTo(DeadEnd));
    if (Waiting.empty())
      break;
    Now = std::move(Waiting.back().first);
    Into.Code[Waiting.back().second].Target = Into.Code.size();
    Waiting.pop_back();
  }
  for (size_t Each : Ends)
    Into.Code[Each].Target = Into.Code.size();
}

void Machine::refuse(const std::string &Cause) const {
  throw InputError("cannot lift '" + Code.decode(Address).Text + "' in '" +
                   Code.functionAt(Address) + "': " + Cause);
}

Datum Machine::number(llvm::StringRef Text) const {
  bool Negative = Text.consume_front("-");
  uint64_t Magnitude = 0;
  if (Text.getAsInteger(0, Magnitude))
    refuse("this form of it is not known");
  return Datum::of(Negative ? -Magnitude : Magnitude);
}

litmus::Operand Machine::operand(const Datum &Of) const {
  if (Of.Register >= 0)
    return {Of.Register};
  if (!Of.Known)
    refuse("it uses a value that is not known");
  Value Offset = *Of.Known - Cells;
  return litmus::Operand::of(isNear(*Of.Known, Cells) && Offset >= 0
                                 ? litmus::addressOf(Offset / CellBytes) +
                                       Offset % CellBytes
                                 : *Of.Known);
}

Datum Machine::newRegister() {
  Into.Registers.emplace_back(".lifted");
  Into.Initial.push_back(0);
  return {std::nullopt, int(Into.Registers.size() - 1)};
}

Datum Machine::compute(Fn Function, const Datum &A, const Datum &B) {
  if ((!A.Known && A.Register < 0) || (!B.Known && B.Register < 0))
    return {};
  Datum Result = A.Register < 0 && B.Register < 0 ? Datum() : newRegister();
  if (Result.Register >= 0)
    Into.Code.push_back(
        {Step::Compute, Result.Register, Function, operand(A), operand(B)});
  if (A.Known && B.Known)
    Result.Known = litmus::apply(Function, *A.Known, *B.Known);
  Result.LastAccess = std::max(A.LastAccess, B.LastAccess);
  return Result;
}

Datum Machine::zeroExtend(const Datum &Of, unsigned Bits) {
  return Bits == 64
             ? Of
             : compute(Fn::And, Of, Datum::of((uint64_t(1) << Bits) - 1));
}

Datum Machine::signExtend(const Datum &Of, unsigned Bits) {
  Datum Sign = Datum::of(uint64_t(1) << (Bits - 1));
  return Bits == 64
             ? Of
             : compute(Fn::Sub, compute(Fn::Xor, zeroExtend(Of, Bits), Sign),
                       Sign);
}

Datum Machine::select(const Datum &Truth, const Datum &Then,
                      const Datum &Else) {
  if (Truth.Known && Truth.Register < 0)
    return *Truth.Known ? Then : Else;
  Datum IfTrue = compute(Fn::Mul, Truth, Then);
  return compute(Fn::Add, IfTrue, compute(Fn::Mul, negate(Truth), Else));
}

void Machine::compare(const Datum &A, const Datum &B, unsigned Bits) {
  Datum Left = signExtend(A, Bits), Right = signExtend(B, Bits),
        Sign = Datum::of(INT64_MIN), Shifted = compute(Fn::Xor, Left, Sign);
  Now.Registers["equal"] = compute(Fn::Equal, Left, Right);
  Now.Registers["less"] = compute(Fn::Less, Left, Right);
  Now.Registers["below"] =
      compute(Fn::Less, Shifted, compute(Fn::Xor, Right, Sign));
}

Datum Machine::accessPrivate(const Instruction &What, Value At, unsigned Bits,
                             const Datum &Stored) {
  bool Stores = What.What == Instruction::Store;
  if (!Stores && What.What != Instruction::Load)
    refuse("it updates memory that is not a location of the test");
  if (isNear(At, StackTop)) {
    if (!Stores)
      return Bits <= Now.Stack[At].second
                 ? zeroExtend(Now.Stack[At].first, Bits)
                 : Datum();
    std::erase_if(Now.Stack, [&](const auto &Slot) {
      return Slot.first < At + Bits / 8 &&
             At < Slot.first + Slot.second.second / 8;
    });
    Now.Stack[At] = {Stored, Bits};
    return {};
  }
  if (size_t Word = (At - Results) / 8;
      Stores && Bits == 64 && At >= Results && Word < Options.Results.size()) {
    Into.Code.push_back({Step::Compute,
                         Options.Results[Word],
                         Fn::Second,
                         {},
                         operand(Stored)});
    return {};
  }
  // The runtime's pointer to its thread, once that is attached.
  if (!Stores && isNear(At, ThreadLocal))
    return Datum::of(ThreadLocal);
  if (!Stores && Code.functionAt(Address).starts_with("__aarch64_"))
    return Datum::of(Options.HasLse);
  refuse("it accesses memory that is not a location of the test");
}

Datum Machine::access(llvm::StringRef Name, const Datum &At, unsigned Bits,
                      const Datum &Stored, Fn Update, const Datum *Expected) {
  const Instruction *What = findInstruction(Name);
  if (!What)
    refuse();
  if (At.Known && !isNear(*At.Known, Cells))
    return accessPrivate(*What, *At.Known, Bits, Stored);
  if (What->writes() && Bits != Options.Bits)
    refuse("it writes part of a location, or more than one");
  Datum Result = newRegister();
  Result.LastAccess = ++Now.Accesses;
  Now.Executed.push_back(What);
  Step::Kind Kind = !What->writes()                    ? Step::Load
                    : What->What == Instruction::Store ? Step::Store
                    : !What->reads()                   ? Step::StoreExclusive
                    : Expected                         ? Step::CompareExchange
                                                       : Step::Update;
  Into.Code.push_back({Kind, Result.Register, Update,
                       Expected ? operand(*Expected) : litmus::Operand(),
                       What->writes() ? operand(Stored) : litmus::Operand(),
                       operand(At), What->Tags, What->WriteTags, What->Tags});
  if (What->What == Instruction::LoadExclusive)
    Now.Reserved = Result;
  if (Kind != Step::StoreExclusive)
    return zeroExtend(Result, Bits);
  // A failed attempt only adds a read. On Power the status waits for the load.
  Into.Code.push_back({.What = Step::Branch,
                       .Function = Fn::NotEqual,
                       .A = {Result.Register},
                       .Target = DeadEnd});
  if (Code.target() == Arch::Power)
    Result.Register = compute(Fn::Xor, Now.Reserved, Now.Reserved).Register;
  Result.Known = 0;
  return Result;
}

void Machine::perform(llvm::StringRef Name) {
  const Instruction *What = findInstruction(Name);
  if (!What)
    refuse();
  Now.Executed.push_back(What);
  Into.Code.push_back({.What = What->What == Instruction::Begin ? Step::Begin
                               : What->What == Instruction::Commit
                                   ? Step::Commit
                                   : Step::Fence,
                       .Result = newRegister().Register,
                       .Tags = What->Tags,
                       .Target = DeadEnd});
}

void Machine::branch(const Datum &Truth, std::optional<Datum> To) {
  if (Truth.LastAccess == Now.Accesses && Now.LastTested < Now.Accesses) {
    Now.LastTested = Now.Accesses;
    Now.Executed.push_back(findInstruction("ctrl"));
  }
  // Even a branch whose way is known makes a control dependency.
  Into.Code.push_back({.What = Step::Branch,
                       .Function = Fn::NotEqual,
                       .A = operand(Truth),
                       .Target = unsigned(Into.Code.size() + 1)});
  if (To && uint64_t(*To->Known) == Now.Next)
    return;
  if (!Truth.Known &&
      Now.Forks[{Address, Now.Calls.empty() ? 0 : Now.Calls.back().Back}]++ >
          Options.Unroll) {
    CutALoop = true;
    return stop();
  }
  if (Truth.Known == 0)
    return;
  State &Taken =
      Truth.Known ? Now : Waiting.emplace_back(Now, Into.Code.size() - 1).first;
  if (To)
    Taken.Next = *To->Known;
  else
    returnFrom(Taken);
}

/// A block is lifted as it runs in hardware, with the fallback lock free.
void Machine::call(const Datum &To) {
  static_assert(unsigned(abi::Started) == unsigned(abi::RunPlain));
  std::string Name = Code.functionAt(*To.Known);
  Now.Calls.push_back({Now.Next, std::nullopt});

  if (Name == "__tmlower_enter") {
    Now.Registers[Spoken.Arguments[0]] = Datum::of(FreeLock);
    Now.Next = Code.addressOf("__tmlower_hardware_begin");
  } else if (Name == "__tmlower_leave") {
    Now.Calls.back().Result = abi::Done;
    Now.Next = Code.addressOf("__tmlower_hardware_commit");
  } else if (Name == "__tmlower_retry") {
    stop();
  } else if (Name.starts_with("__tmlower") &&
             !Name.starts_with("__tmlower_hardware")) {
    refuse("'" + Name + "' has no hardware path");
  } else {
    jump(To);
  }
}

void Machine::returnFrom(State &Path) const {
  Path.Next = 0;
  if (Path.Calls.empty())
    return;
  Path.Next = Path.Calls.back().Back;
  if (Path.Calls.back().Result)
    Path.Registers[Spoken.Result] = {Path.Calls.back().Result};
  Path.Calls.pop_back();
}
