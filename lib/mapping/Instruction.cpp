#include "mapping/Instruction.h"

using namespace tmlower;

namespace {
using I = Instruction;
constexpr Arch X86 = Arch::X86, Power = Arch::Power, Arm = Arch::ARMv8;
constexpr Tag A = Tag::A, L = Tag::StoreRelease, X = Tag::Exclusive,
              One = Tag::SingleInstruction, NoRet = Tag::NoReturn;

constexpr Instruction Table[] = {
    {"ctrl", std::nullopt, I::Branch},

    {"mov.load", X86, I::Load},
    {"mov.store", X86, I::Store},
    {"xchg", X86, I::Swap, {A, X, One}, {A, X, One}},
    {"mfence", X86, I::Fence, {Tag::MFence}},
    {"xbegin", X86, I::Begin},
    {"xend", X86, I::Commit},

    {"ld", Power, I::Load},
    {"st", Power, I::Store},
    {"larx", Power, I::LoadExclusive, {X}},
    {"stcx", Power, I::StoreExclusive, {}, {X}},
    {"isync", Power, I::Fence, {Tag::ISync}},
    {"lwsync", Power, I::Fence, {Tag::LwSync}},
    {"sync", Power, I::Fence, {Tag::Sync}},
    {"tbegin", Power, I::Begin},
    {"tend", Power, I::Commit},

    {"ldr", Arm, I::Load},
    {"ldar", Arm, I::Load, {A}},
    {"ldapr", Arm, I::Load, {Tag::AcquirePC}},
    {"str", Arm, I::Store},
    {"stlr", Arm, I::Store, {}, {L}},
    {"ldxr", Arm, I::LoadExclusive, {X}},
    {"ldaxr", Arm, I::LoadExclusive, {X, A}},
    {"stxr", Arm, I::StoreExclusive, {}, {X}},
    {"stlxr", Arm, I::StoreExclusive, {}, {X, L}},
    {"swp", Arm, I::Swap, {One}, {One}},
    {"swpa", Arm, I::Swap, {One, A}, {One}},
    {"swpl", Arm, I::Swap, {One}, {One, L}},
    {"swpal", Arm, I::Swap, {One, A}, {One, L}},
    // The same, loading into the zero register.
    {"swp.zr", Arm, I::Swap, {One, NoRet}, {One}},
    {"swpa.zr", Arm, I::Swap, {One, NoRet, A}, {One}},
    {"swpl.zr", Arm, I::Swap, {One, NoRet}, {One, L}},
    {"swpal.zr", Arm, I::Swap, {One, NoRet, A}, {One, L}},
    {"dmb.ish", Arm, I::Fence, {Tag::DmbFull}},
    {"dmb.ishld", Arm, I::Fence, {Tag::DmbLoad}},
    {"dmb.ishst", Arm, I::Fence, {Tag::DmbStore}},
    {"isb", Arm, I::Fence, {Tag::Isb}},
    {"tstart", Arm, I::Begin},
    {"tcommit", Arm, I::Commit},
};
} // namespace

std::span<const Instruction> tmlower::allInstructions() { return Table; }

const Instruction *tmlower::findInstruction(std::string_view Name) {
  for (const Instruction &Each : Table)
    if (Each.Name == Name)
      return &Each;
  return nullptr;
}
