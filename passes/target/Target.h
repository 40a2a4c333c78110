// What differs between the processors that have hardware transactions.
#pragma once

#include "mapping/Mapping.h"
#include "runtime/Abi.h"

#include "llvm/IR/IRBuilder.h"

namespace tmlower {

struct Target {
  /// The bits of a failed begin's status that say why it failed.
  struct StatusBits {
    uint64_t Explicit, Capacity, Retry, NoRetry;
  };

  /// The architecture's name in mapping files.
  std::string_view Name;
  const char *Feature;
  int Attempts;
  StatusBits Status;
  const char *Pause, *Clobbers, *AddressConstraint;
  /// In a row's assembly, $0 gets what is loaded or else nonzero on failure, $1
  /// is scratch, and $2 is the lock's address. Label 9 ends the row.
  std::string (*Spell)(const Instruction &I, int Stored,
                       bool AfterStoreExclusive);
  /// An i1: the processor has usable transactions.
  llvm::Value *(*Probe)(llvm::IRBuilderBase &B);
  /// An i1: the transaction has started. Sets Raw to what the instruction gave.
  llvm::Value *(*Begin)(llvm::IRBuilderBase &B, llvm::Value *&Raw);
  /// The status, from Raw, where the transaction has failed.
  llvm::Value *(*FailureStatus)(llvm::IRBuilderBase &B, llvm::Value *Raw);
  void (*Commit)(llvm::IRBuilderBase &B);
  void (*Abort)(llvm::IRBuilderBase &B);
};

extern const Target X86Target, PowerTarget, ArmTarget;

/// A call of inline assembly that no memory access may cross.
llvm::CallInst *emitAssembly(llvm::IRBuilderBase &B, llvm::Type *Result,
                             const std::string &Text,
                             const std::string &Constraints,
                             llvm::ArrayRef<llvm::Value *> Arguments = {});
/// An i1: getauxval(\p Entry) has all of these bits.
llvm::Value *hasAuxiliaryBits(llvm::IRBuilderBase &B, uint64_t Entry,
                              uint64_t Bits);

} // namespace tmlower
