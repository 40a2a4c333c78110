// The properties that an event can have. A model sees each as a set.
#pragma once

#include <cstdint>
#include <initializer_list>

namespace tmlower {

/// An architecture gives each its name in a model. Checkpoints store their
/// numbers, so a new tag goes at the end.
enum class Tag : uint8_t {
  Read,
  Write,
  Fence,
  Initial,
  /// In a committed or a failed transaction. Execution derives these two.
  Committed,
  Failed,
  /// Half of an exclusive pair, or of a locked x86 instruction.
  Exclusive,
  /// Half of a read-modify-write that is a single instruction.
  SingleInstruction,
  /// The read of a read-modify-write whose result is dropped.
  NoReturn,
  /// "A": atomic in C++, locked on x86, acquire on ARMv8.
  A,
  // C++ memory orders, one to an atomic event.
  Relaxed,
  Acquire,
  Release,
  AcqRel,
  SeqCst,
  // x86
  MFence,
  LFence,
  SFence,
  // Power
  Sync,
  LwSync,
  ISync,
  Eieio,
  // ARMv8. All shareability domains count as the full system.
  AcquirePC,
  StoreRelease,
  DmbFull,
  DmbLoad,
  DmbStore,
  DsbFull,
  DsbLoad,
  DsbStore,
  Isb,
  // In a C++ block whose annotation leaves that out.
  BlockNoAcquire,
  BlockNoRelease,
  /// The write of a read-modify-write whose value comes from its read.
  FromRead,
  /// From here on, an architecture's file gives each its meaning.
  FirstOwn,
  /// A stored test has its tags as a signed number.
  Count = 63
};

constexpr unsigned NumTags = unsigned(Tag::Count);

/// The memory orders of a compare-exchange.
struct CasOrders {
  Tag Success, Failure;
};

class TagSet {
public:
  constexpr TagSet() = default;
  constexpr TagSet(std::initializer_list<Tag> Tags) {
    for (Tag T : Tags)
      add(T);
  }
  constexpr bool has(Tag T) const { return Bits >> unsigned(T) & 1; }
  constexpr void add(Tag T) { Bits |= uint64_t(1) << unsigned(T); }
  constexpr void remove(Tag T) { Bits &= ~(uint64_t(1) << unsigned(T)); }
  constexpr TagSet operator|(TagSet Other) const {
    Other.Bits |= Bits;
    return Other;
  }
  constexpr TagSet without(TagSet Other) const {
    Other.Bits = Bits & ~Other.Bits;
    return Other;
  }
  constexpr bool isWithin(TagSet Other) const {
    return (*this | Other) == Other;
  }
  constexpr uint64_t bits() const { return Bits; }
  constexpr bool operator==(const TagSet &) const = default;

private:
  uint64_t Bits = 0;
};

} // namespace tmlower
