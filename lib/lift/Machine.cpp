#include "lift/Machine.h"

#include "runtime/Abi.h"

using namespace tmlower;
using namespace tmlower::lift;

static MicroOp jumpTo(unsigned Target) {
  return {.What = MicroOp::Branch, .Function = Fn::Equal, .Target = Target};
}

void Machine::run(const std::string &Function) {
  constexpr unsigned MaxSteps = 200'000;
  const CompiledCode &Convention = Target.Compiled;
  Into.Code = {jumpTo(DeadEnd + 1), {MicroOp::Block}};
  Now.Next = Code.addressOf(Function);
  named(Now, Convention.Arguments[0]) = Datum::of(litmus::Layout::First);
  named(Now, Convention.Arguments[1]) =
      Datum::of(Options.Concrete ? Options.Concrete->Argument : Results);
  Memory = Options.Concrete ? Options.Concrete->Memory : 0;
  named(Now, Convention.StackPointer) = Datum::of(StackTop);
  named(Now, Convention.ThreadPointer) = Datum::of(ThreadLocal);
  if (Convention.EntryRegister)
    named(Now, Convention.EntryRegister) = Datum::of(Now.Next);
  Now.Stack[FreeLock] = {Datum::of(0), 4};
  std::vector<size_t> Ends;
  for (unsigned Steps = 0;;) {
    while (Now.Next != 0 && !Now.Stopped) {
      const Translated &Next = Instructions.at(Address = Now.Next);
      named(Now, CompiledCode::NextInstruction) =
          Datum::of(Now.Next = Next.Next);
      if (++Steps > MaxSteps)
        Instructions.fail("the function is over the limit of 200,000 steps");
      for (const MicroOp &Each : Next.Code)
        if (!Now.Stopped)
          execute(Each);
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

Machine::Datum &Machine::at(State &In, int Register) {
  while (In.Registers.size() < Names.Registers.size()) {
    bool IsFlag = Names.Registers[In.Registers.size()].Name[0] == '.';
    In.Registers.push_back(Datum::of(IsFlag ? 0 : Garbage));
  }
  return In.Registers[Register];
}

Machine::Datum Machine::emit(MicroOp New) {
  // The ways through the function never meet, so they can share registers.
  if (Now.NumResults == Scratch.size())
    Scratch.push_back(Into.newRegister({".lifted"}));
  New.Result = Scratch[Now.NumResults++];
  Into.Code.push_back(New);
  return {std::nullopt, New.Result};
}

Machine::Datum Machine::compute(Fn Function, IntType Type, const Datum &A,
                                const Datum &B) {
  Datum Result = A.Register < 0 && B.Register < 0
                     ? Datum()
                     : emit({MicroOp::Compute, -1, Function, Type, operand(A),
                             operand(B)});
  if (A.Known && B.Known)
    Result.Known = apply(Function, Type, *A.Known, *B.Known);
  else if (A.Register == B.Register &&
           (Function == Fn::Xor || Function == Fn::Sub || compares(Function)))
    Result.Known = apply(Function, Type, 0, 0);
  Result.LastAccess = std::max(A.LastAccess, B.LastAccess);
  return Result;
}

Machine::Datum Machine::select(const MicroOp &Op) {
  Datum Condition = get(Op.Condition), A = get(Op.A), B = get(Op.B);
  bool IsDecided = Condition.Known && Condition.Known->isNumber();
  const Datum &Chosen = IsDecided && *Condition.Known != 0 ? A : B;
  if (IsDecided && Condition.Register < 0)
    return Chosen;
  MicroOp New = Op;
  New.Condition = operand(Condition);
  New.A = operand(A);
  New.B = operand(B);
  return {IsDecided ? Chosen.Known : std::nullopt, emit(New).Register,
          std::max({Condition.LastAccess, A.LastAccess, B.LastAccess})};
}

void Machine::execute(const MicroOp &Op) {
  auto Computed = [&] {
    Datum A = get(Op.A);
    return compute(Op.Function, Op.Type, A, get(Op.B));
  };
  switch (Op.What) {
  case MicroOp::Branch:
    return branch(Computed(), Op.Target);
  case MicroOp::Return:
    return branch(Computed(), std::nullopt);
  case MicroOp::Call:
    return call(Op.Target);
  case MicroOp::Trap:
    // A compiler's own trap, and a hardware abort, lead to no result.
    if (Datum Traps = Computed(); Traps.Known)
      Now.Stopped = *Traps.Known != 0;
    else
      emit({MicroOp::Trap, -1, Fn::NotEqual, isa::U64, operand(Traps)});
    return;
  case MicroOp::Abort:
    Now.Stopped = true;
    return;
  case MicroOp::Fence:
  case MicroOp::Begin:
  case MicroOp::Commit:
    record(Op.What == MicroOp::Fence   ? Instruction::Fence
           : Op.What == MicroOp::Begin ? Instruction::Begin
                                       : Instruction::Commit,
           Op);
    [[fallthrough]];
  case MicroOp::DropReservation:
    emit({.What = Op.What, .Tags = Op.Tags, .Target = DeadEnd});
    return;
  default:
    Datum Result = Op.What == MicroOp::Compute  ? Computed()
                   : Op.What == MicroOp::Select ? select(Op)
                                                : access(Op);
    if (Op.Result >= 0)
      at(Now, Op.Result) = Result;
  }
}

/// Of the instructions that act so, it takes the one that looks most like it.
void Machine::record(Instruction::Kind What, const MicroOp &Op) {
  if (!Options.ListsInstructions)
    return;
  Instruction Wanted{Instructions.at(Address).Mnemonic, What, Op.Tags,
                     Op.WriteTags};
  bool CanFail = Op.What == MicroOp::CompareExchange;
  const Instruction &Found = *std::ranges::max_element(
      Target.Instructions, {}, [&](const Instruction &Each) {
        return std::tuple(Each.actsAs(Wanted), bool(Each.Failing) == CanFail,
                          Each.Name == Wanted.Name);
      });
  if (!Found.actsAs(Wanted))
    Instructions.fail("a mapping has no such instruction");
  Now.Executed.push_back(&Found);
}

void Machine::branch(const Datum &Truth, std::optional<uint64_t> To) {
  if (Truth.Known && !Truth.Known->isNumber())
    Instructions.fail("it tests a flag that is not defined");
  if (Truth.LastAccess == Now.Accesses && Now.LastTested < Now.Accesses) {
    Now.LastTested = Now.Accesses;
    Now.Executed.push_back(branchInstruction());
  }
  // Even a branch whose way is known makes a control dependency.
  if (Truth.Register >= 0)
    Into.Code.push_back({.What = MicroOp::Branch,
                         .Function = Fn::NotEqual,
                         .A = operand(Truth),
                         .Target = unsigned(Into.Code.size() + 1)});
  if (To == Now.Next || Truth.Known == 0)
    return;
  if (!Truth.Known &&
      Now.Forks[{Address, Now.Calls.empty() ? 0 : Now.Calls.back().Back}]++ >
          Options.Unroll) {
    CutALoop = Now.Stopped = true;
    return;
  }
  State &Taken =
      Truth.Known ? Now : Waiting.emplace_back(Now, Into.Code.size() - 1).first;
  if (To)
    Taken.Next = *To;
  else
    returnFrom(Taken);
}

/// A block is lifted as it runs in hardware, with the fallback lock free.
void Machine::call(uint64_t To) {
  static_assert(unsigned(abi::Started) == unsigned(abi::RunPlain));
  std::string Name = Code.functionAt(To);
  Now.Calls.push_back({Now.Next, std::nullopt});

  if (Name == "__tmlower_enter") {
    named(Now, Target.Compiled.Arguments[0]) = Datum::of(FreeLock);
    Now.Next = Code.addressOf("__tmlower_hardware_begin");
  } else if (Name == "__tmlower_leave") {
    Now.Calls.back().Result = abi::Done;
    Now.Next = Code.addressOf("__tmlower_hardware_commit");
  } else if (Name == "__tmlower_retry") {
    Now.Stopped = true;
  } else if (Name.starts_with("__tmlower") &&
             !Name.starts_with("__tmlower_hardware")) {
    Instructions.fail("'" + Name + "' has no hardware path");
  } else {
    Now.Next = To;
  }
}

void Machine::returnFrom(State &Path) {
  Path.Next = 0;
  if (Path.Calls.empty())
    return;
  Path.Next = Path.Calls.back().Back;
  if (std::optional<Int> Result = Path.Calls.back().Result)
    named(Path, Target.Compiled.Result) = Datum::of(*Result);
  Path.Calls.pop_back();
}
