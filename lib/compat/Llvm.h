// All that differs between the releases of LLVM that we build against. Clang.h
// is the same for Clang, and no other file asks which release it has.
#pragma once

#include "llvm/Config/llvm-config.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/IntrinsicsAArch64.h"
#include "llvm/Support/Endian.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

#if LLVM_VERSION_MAJOR >= 22

#include "llvm/Plugins/PassPlugin.h"

namespace tmlower::compat {

inline const llvm::Triple &targetKey(const llvm::Triple &For) { return For; }

inline std::string spellFeatures(std::string List) { return List; }

inline llvm::BasicBlock::iterator before(llvm::Instruction *I) {
  return I->getIterator();
}

inline const llvm::Instruction *nextStep(const llvm::Instruction &I) {
  return I.getNextNode();
}

inline bool isNamedForDebugger(llvm::AllocaInst *Slot) {
  return !llvm::findDVRDeclares(Slot).empty();
}

inline llvm::SCEVExpander makeExpander(llvm::ScalarEvolution &Evolution,
                                       const char *Name) {
  return llvm::SCEVExpander(Evolution, Name);
}

/// Arm withdrew TME, so LLVM has neither its intrinsics nor its mnemonics.
namespace tme {
constexpr char Feature[] = "";
/// The register is in the low five bits of Start, and the reason above those of
/// Cancel.
constexpr uint32_t Start = 0xD5233060, Commit = 0xD503307F, Cancel = 0xD4600000;

inline llvm::Value *emit(llvm::IRBuilderBase &B, uint32_t Encoding,
                         llvm::Type *Result, const char *Constraints) {
  return B.CreateCall(
      llvm::InlineAsm::get(llvm::FunctionType::get(Result, false),
                           ".inst " + std::to_string(Encoding), Constraints,
                           /*hasSideEffects=*/true));
}
inline llvm::Value *start(llvm::IRBuilderBase &B) {
  return emit(B, Start | 9, B.getInt64Ty(), "={x9},~{memory}");
}
inline void commit(llvm::IRBuilderBase &B) {
  emit(B, Commit, B.getVoidTy(), "~{memory}");
}
inline void cancel(llvm::IRBuilderBase &B, uint16_t Reason) {
  emit(B, Cancel | Reason << 5, B.getVoidTy(), "~{memory}");
}

/// The instruction that starts \p Code, if only TME gives it its meaning.
inline std::string decode(const llvm::Triple &For, llvm::StringRef Code) {
  if (!For.isAArch64() || Code.size() < 4)
    return "";
  uint32_t Word = llvm::support::endian::read32le(Code.data());
  if ((Word & ~31u) == Start)
    return "tstart x" + std::to_string(Word & 31);
  if ((Word & ~(0xFFFFu << 5)) == Cancel)
    return "tcancel #" + std::to_string(Word >> 5 & 0xFFFF);
  return Word == Commit ? "tcommit" : "";
}
} // namespace tme
} // namespace tmlower::compat

#else

#include "llvm/Passes/PassPlugin.h"

namespace tmlower::compat {

inline const std::string &targetKey(const llvm::Triple &For) {
  return For.str();
}

inline std::string spellFeatures(std::string List) {
  for (const char *Name : {"+zacas", "+zalasr"})
    if (size_t At = List.find(Name); At != List.npos)
      List.insert(At + 1, "experimental-");
  return List;
}

inline llvm::Instruction *before(llvm::Instruction *I) { return I; }

inline const llvm::Instruction *nextStep(const llvm::Instruction &I) {
  return I.getNextNonDebugInstruction();
}

inline bool isNamedForDebugger(llvm::AllocaInst *Slot) {
  return !llvm::findDVRDeclares(Slot).empty() ||
         !llvm::findDbgDeclares(Slot).empty();
}

inline llvm::SCEVExpander makeExpander(llvm::ScalarEvolution &Evolution,
                                       const char *Name) {
  return llvm::SCEVExpander(Evolution, Evolution.getDataLayout(), Name);
}

namespace tme {
constexpr char Feature[] = "+tme";

inline llvm::Value *start(llvm::IRBuilderBase &B) {
  return B.CreateIntrinsic(llvm::Intrinsic::aarch64_tstart, {}, {});
}
inline void commit(llvm::IRBuilderBase &B) {
  B.CreateIntrinsic(llvm::Intrinsic::aarch64_tcommit, {}, {});
}
inline void cancel(llvm::IRBuilderBase &B, uint16_t Reason) {
  B.CreateIntrinsic(llvm::Intrinsic::aarch64_tcancel, {}, {B.getInt64(Reason)});
}

/// LLVM's own decoder knows them all.
inline std::string decode(const llvm::Triple &, llvm::StringRef) { return ""; }
} // namespace tme
} // namespace tmlower::compat

#endif
