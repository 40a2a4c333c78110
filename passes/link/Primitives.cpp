#include "passes/link/Primitives.h"

#include "passes/library/LibraryArguments.h"
#include "passes/link/Runtime.h"
#include "passes/target/Kernel.h"
#include "passes/target/Target.h"

#include "llvm/IR/InlineAsm.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;
using tmlower::Mapping, tmlower::Row, tmlower::RowId, tmlower::Tag;
using Mnemonic = tmlower::Instruction;
namespace abi = tmlower::abi;

CallInst *tmlower::emitAssembly(IRBuilderBase &B, Type *Result,
                                const std::string &Text,
                                const std::string &Constraints,
                                ArrayRef<Value *> Arguments) {
  SmallVector<Type *> Types;
  for (Value *Each : Arguments)
    Types.push_back(Each->getType());
  return B.CreateCall(InlineAsm::get(FunctionType::get(Result, Types, false),
                                     Text, Constraints + "~{memory}", true),
                      Arguments);
}

Value *tmlower::hasAuxiliaryBits(IRBuilderBase &B, uint64_t Entry,
                                 uint64_t Bits) {
  Value *All = callRuntime(B, "auxiliary_value", B.getInt64(Entry));
  return B.CreateICmpEQ(B.CreateAnd(All, Bits),
                        ConstantInt::get(All->getType(), Bits));
}

namespace {
class PrimitiveBuilder {
public:
  explicit PrimitiveBuilder(tmlower::LinkedRuntime &Runtime)
      : Runtime(Runtime), M(Runtime.M), B(M.getContext()) {}

  void defineFromMapping(const Mapping &Map) {
    for (const tmlower::Target *Each :
         {&tmlower::X86Target, &tmlower::PowerTarget, &tmlower::ArmTarget})
      if (Each->Name == Map.Target->Name)
        Cpu = Each;
    open("has_hardware");
    B.CreateRet(B.CreateZExt(Cpu->Probe(B), B.getInt32Ty()));
    defineConstant("hardware_attempts", Cpu->Attempts);
    defineBegin(Map);
    enableFeature(*open("hardware_commit"));
    for (const Mnemonic *Each : Map.row(RowId::Commit).Instructions)
      Each->What == Mnemonic::Commit ? Cpu->Commit(B) : emitFence(*Each);
    B.CreateRetVoid();

    Value *Lock = open("lock_try")->getArg(0);
    B.CreateRet(
        B.CreateZExt(B.CreateIsNull(emitRow(Map.row(RowId::LockAcquire), Lock)),
                     B.getInt32Ty()));
    emitRow(Map.row(RowId::LockRelease), open("lock_release")->getArg(0));
    B.CreateRetVoid();
    open("fence_after_lock");
    if (!endsInFullFence(Map.row(RowId::LockAcquire)))
      B.CreateFence(AtomicOrdering::SequentiallyConsistent);
    B.CreateRetVoid();
    open("pause");
    tmlower::emitAssembly(B, B.getVoidTy(), Cpu->Pause, "");
    B.CreateRetVoid();
  }

  void definePortably() {
    defineConstant("has_hardware", 0);
    defineConstant("hardware_attempts", 0);
    defineConstant("hardware_begin", abi::Persistent);
    open("hardware_commit");
    B.CreateUnreachable();
    Value *Lock = open("lock_try")->getArg(0);
    Value *Old = B.CreateAtomicRMW(AtomicRMWInst::Xchg, Lock, B.getInt32(1),
                                   Align(4), AtomicOrdering::Acquire);
    B.CreateRet(B.CreateZExt(B.CreateIsNull(Old), B.getInt32Ty()));
    Lock = open("lock_release")->getArg(0);
    B.CreateAlignedStore(B.getInt32(0), Lock, Align(4))
        ->setAtomic(AtomicOrdering::Release);
    B.CreateRetVoid();
    open("fence_after_lock");
    B.CreateFence(AtomicOrdering::SequentiallyConsistent);
    B.CreateRetVoid();
    open("pause");
    tmlower::emitAssembly(B, B.getVoidTy(), "", "");
    B.CreateRetVoid();
  }

  void defineSystemFacts() {
    Triple Target(M.getTargetTriple());
    defineConstant("has_wide_time", tmlower::hasWideTime(M));
    defineConstant("anonymous_flag", Target.isMIPS() ? 0x800 : 0x20);
    defineConstant("futex_call", tmlower::futexCall(Target));
    defineConstant("has_musl", Target.isMusl());
    // A weak reference pulls nothing out of a static library.
    if (Function *AtFork = M.getFunction("pthread_atfork");
        AtFork && AtFork->isDeclaration() && Target.isMusl())
      AtFork->setLinkage(GlobalValue::ExternalLinkage);
    bool HasClock = Target.getArch() == Triple::x86_64 && !Target.isX32();
    defineConstant("has_processor_clock", HasClock);
    Type *Word = open("processor_clock")->getReturnType();
    B.CreateRet(
        HasClock ? tmlower::emitAssembly(
                       B, Word,
                       "lfence\n\trdtsc\n\tshlq $$32, %rdx\n\torq %rdx, %rax",
                       "={ax},~{dx},~{flags},")
                 : static_cast<Value *>(ConstantInt::get(Word, 0)));
  }

  void defineSystemCall(bool ForThreadSanitizer) {
    SmallVector<Value *> Arguments(
        make_pointer_range(open("system_call")->args()));
    Value *Direct =
        ForThreadSanitizer ? nullptr : tmlower::emitSystemCall(B, Arguments);
    B.CreateRet(
        Direct ? Direct
               : tmlower::callRuntime(B, "call_through_library", Arguments));
  }

  void defineAnnouncements(bool ForThreadSanitizer) {
    for (std::string Name : {"acquire", "release"}) {
      Value *Key = open("announce_" + Name)->getArg(0);
      if (ForThreadSanitizer)
        B.CreateCall(M.getOrInsertFunction("__tsan_" + Name, B.getVoidTy(),
                                           B.getPtrTy()),
                     Key);
      B.CreateRetVoid();
    }
  }

private:
  Function *open(const std::string &Name) {
    Function *F = M.getFunction("__tmlower_" + Name);
    B.SetInsertPoint(BasicBlock::Create(M.getContext(), "", F));
    Runtime.adopt(*F);
    F->setDoesNotThrow();
    F->addFnAttr(Attribute::AlwaysInline);
    return F;
  }

  void defineConstant(const char *Name, int Value) {
    open(Name);
    B.CreateRet(B.getInt32(Value));
  }

  /// Only these functions may use the instructions, so the user needs no flag.
  void enableFeature(Function &F) {
    F.removeFnAttr(Attribute::AlwaysInline);
    F.addFnAttr(Attribute::NoInline);
    StringRef Others = F.getFnAttribute("target-features").getValueAsString();
    if (*Cpu->Feature)
      F.addFnAttr("target-features",
                  (Others + (Others.empty() ? "" : ",") + Cpu->Feature).str());
  }

  static bool endsInFullFence(const Row &Acquire) {
    for (const Mnemonic *Each : reverse(Acquire.Instructions)) {
      if (Each->Name == "xchg" || Each->Tags.has(Tag::Sync) ||
          Each->Tags.has(Tag::DmbFull))
        return true;
      if (Each->writes())
        break;
    }
    return false;
  }

  void emitFence(const Mnemonic &Fence) {
    tmlower::emitAssembly(B, B.getVoidTy(), Cpu->Spell(Fence, 0, false), "");
  }

  /// One piece of assembly, so that nothing is scheduled inside an exclusive
  /// pair. Gives zero if the lock was free, and was taken if the row takes it.
  Value *emitRow(const Row &Code, Value *Lock) {
    std::string Text;
    bool AfterStoreExclusive = false;
    for (const Mnemonic *Each : Code.Instructions) {
      Text += Cpu->Spell(*Each, Code.Id == RowId::LockAcquire,
                         AfterStoreExclusive) +
              "\n\t";
      AfterStoreExclusive |= Each->What == Mnemonic::StoreExclusive;
    }
    Value *Results = tmlower::emitAssembly(
        B, StructType::get(B.getInt32Ty(), B.getInt32Ty()), Text + "9:",
        std::string("=&r,=&r,") + Cpu->AddressConstraint + "," + Cpu->Clobbers,
        Lock);
    return any_of(Code.Instructions, std::mem_fn(&Mnemonic::reads))
               ? B.CreateExtractValue(Results, 0)
               : B.getInt32(0);
  }

  void defineBegin(const Mapping &Map) {
    Function *F = open("hardware_begin");
    enableFeature(*F);
    auto NewBlock = [&](const char *Name) {
      return BasicBlock::Create(M.getContext(), Name, F);
    };
    BasicBlock *Started = NewBlock("started"), *Free = NewBlock("free"),
               *Held = NewBlock("held"), *Failed = NewBlock("failed");
    Value *Raw = nullptr;
    for (const Mnemonic *Each : Map.row(RowId::Begin).Instructions) {
      if (Each->What != Mnemonic::Begin) {
        emitFence(*Each);
        continue;
      }
      B.CreateCondBr(Cpu->Begin(B, Raw), Started, Failed);
      B.SetInsertPoint(Started);
    }
    B.CreateCondBr(
        B.CreateIsNull(emitRow(Map.row(RowId::Subscribe), F->getArg(0))), Free,
        Held);
    B.SetInsertPoint(Free);
    B.CreateRet(B.getInt32(abi::Started));
    B.SetInsertPoint(Held);
    Cpu->Abort(B);
    B.CreateRet(B.getInt32(abi::LockHeld));

    B.SetInsertPoint(Failed);
    Value *Status = Cpu->FailureStatus(B, Raw);
    auto Has = [&](uint64_t Bits) {
      return B.CreateIsNotNull(B.CreateAnd(Status, Bits));
    };
    const auto &Bits = Cpu->Status;
    auto Unless = [&](Value *Condition, abi::HardwareStatus Then, Value *Else) {
      return B.CreateSelect(Condition, B.getInt32(Then), Else);
    };
    Value *Why = B.getInt32(abi::Transient);
    if (Bits.Retry)
      Why = Unless(B.CreateNot(Has(Bits.Retry)), abi::Persistent, Why);
    Why = Unless(Has(Bits.Explicit), abi::LockHeld, Why);
    // Linux fails a system call with an explicit abort that is persistent.
    if (Bits.NoRetry)
      Why = Unless(Has(Bits.NoRetry), abi::Persistent, Why);
    B.CreateRet(Unless(Has(Bits.Capacity), abi::Capacity, Why));
  }

  tmlower::LinkedRuntime &Runtime;
  Module &M;
  IRBuilder<> B;
  const tmlower::Target *Cpu = nullptr;
};
} // namespace

void tmlower::definePrimitives(LinkedRuntime &Runtime, const Mapping *Map,
                               bool ForThreadSanitizer) {
  PrimitiveBuilder Builder(Runtime);
  if (Map)
    Builder.defineFromMapping(*Map);
  else
    Builder.definePortably();
  Builder.defineSystemFacts();
  Builder.defineSystemCall(ForThreadSanitizer);
  Builder.defineAnnouncements(ForThreadSanitizer);
}
