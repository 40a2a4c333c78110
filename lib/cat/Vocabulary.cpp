#include "cat/Vocabulary.h"

using namespace tmlower;

std::span<const cat::SetName> cat::setNames() {
  using enum Arch;
  static const SetName Names[] = {
      {"R", Tag::Read},
      {"W", Tag::Write},
      {"F", Tag::Fence},
      {"IW", Tag::Initial},
      {"STXN", Tag::Committed},
      {"FTXN", Tag::Failed},
      {"X", Tag::Exclusive},
      {"AMO", Tag::SingleInstruction},
      {"A", Tag::A, {Cpp, X86, ARMv8}},

      {"RLX", Tag::Relaxed, {Cpp}},
      {"ACQ", Tag::Acquire, {Cpp}},
      {"REL", Tag::Release, {Cpp}},
      {"ACQ_REL", Tag::AcqRel, {Cpp}},
      {"SC", Tag::SeqCst, {Cpp}},
      {"NOACQ", Tag::BlockNoAcquire, {Cpp}},
      {"NOREL", Tag::BlockNoRelease, {Cpp}},

      {"MFENCE", Tag::MFence, {X86}},
      {"LFENCE", Tag::LFence, {X86}},
      {"SFENCE", Tag::SFence, {X86}},

      {"SYNC", Tag::Sync, {Power}},
      {"LWSYNC", Tag::LwSync, {Power}},
      {"ISYNC", Tag::ISync, {Power}},
      {"EIEIO", Tag::Eieio, {Power}},

      {"Q", Tag::AcquirePC, {ARMv8}},
      {"L", Tag::StoreRelease, {ARMv8}},
      {"NoRet", Tag::NoReturn, {ARMv8}},
      {"ISB", Tag::Isb, {ARMv8}},
      {"DMB.SY", Tag::DmbFull, {ARMv8}},
      {"DMB.ISH", Tag::DmbFull, {ARMv8}},
      {"DMB.OSH", Tag::DmbFull, {ARMv8}},
      {"DMB.LD", Tag::DmbLoad, {ARMv8}},
      {"DMB.ISHLD", Tag::DmbLoad, {ARMv8}},
      {"DMB.OSHLD", Tag::DmbLoad, {ARMv8}},
      {"DMB.ST", Tag::DmbStore, {ARMv8}},
      {"DMB.ISHST", Tag::DmbStore, {ARMv8}},
      {"DMB.OSHST", Tag::DmbStore, {ARMv8}},
      {"DSB.SY", Tag::DsbFull, {ARMv8}},
      {"DSB.ISH", Tag::DsbFull, {ARMv8}},
      {"DSB.OSH", Tag::DsbFull, {ARMv8}},
      {"DSB.LD", Tag::DsbLoad, {ARMv8}},
      {"DSB.ISHLD", Tag::DsbLoad, {ARMv8}},
      {"DSB.OSHLD", Tag::DsbLoad, {ARMv8}},
      {"DSB.ST", Tag::DsbStore, {ARMv8}},
      {"DSB.ISHST", Tag::DsbStore, {ARMv8}},
      {"DSB.OSHST", Tag::DsbStore, {ARMv8}},
  };
  return Names;
}

const char *cat::baseName(Base Relation) {
  constexpr const char *Names[NumBases] = {
      "po",   "loc",  "int",  "rf",   "co",   "fr", "rmw",
      "addr", "data", "ctrl", "stxn", "ftxn", "scr"};
  return Names[unsigned(Relation)];
}
