#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

void runtime::chooseFilter(Thread &T) {
  if (T.Runs == Method::Orec && !T.Orec.KeepsAllReads)
    T.Filter.Current = {T.Shared->Records.Items,
                        (NumRecords - 1) * sizeof(Record), T.Orec.Bit,
                        OrecState::MostRecent - 1};
  else
    T.Filter.Current = {&T.Filter.Open, 0, T.DirectReads, 0};
}

/// Whether a load from \p Address may stand. An acquiring fence must part them.
[[gnu::always_inline]] static inline bool wasReadable(const ReadFilter &Filter,
                                                      Word Address) {
  Word Offset = Address / (BytesPerRecord / sizeof(Record)) & Filter.OffsetMask;
  return reinterpret_cast<const Record *>(Word(Filter.Records) + Offset)
             ->Readers.load(SeqCst) &
         Filter.Bit;
}

/// Lists an inline barrier's load, for `orec` to check at the commit.
[[gnu::always_inline]] static inline void noteRead(Thread &T, Word Address) {
  T.Orec.Recent[T.Orec.RecentCount++ & T.Filter.Current.RecentMask] = Address;
}

/// Whether \p Address is in a frame that began inside \p Block. Only a function
/// that is never inlined may ask, since its own frame must lie below those of
/// all instrumented code.
[[gnu::always_inline]] static inline bool isOnStackOf(const Frame &Block,
                                                      Word Address) {
  Word Bottom = Word(__builtin_frame_address(0));
  return Range{Bottom, Block.StackTop - Bottom}.holds(Address);
}

/// Memory that no other thread can reach, a speculative attempt uses in place.
[[gnu::always_inline]] static inline bool isOwn(const Thread &T, Word Address) {
  return isOnStackOf(*T.Outermost, Address) || T.Memory.Latest.holds(Address);
}

/// Whether the memory dies with the innermost block that can be cancelled.
[[gnu::always_inline]] static inline bool isCaptured(Thread &T, Word Address) {
  if (isOnStackOf(*T.Innermost, Address) || T.Memory.Latest.holds(Address))
    return true;
  ThrownObject *Exception = T.Exceptions.find(Address);
  if (!Exception)
    return false;
  Exception->WasLogged |= Exception->Scope != T.Innermost;
  return Exception->Scope == T.Innermost;
}

/// Notes a read for a retry, which takes the value once it has been undone.
static void record(Thread &T, Word Address, Word Bytes) {
  forEachPiece(Address, Bytes, [&](Word Offset, Word Size) {
    newReadEntry(T) = {Address + Offset, 0, Size};
    return true;
  });
}

/// Longer accesses are not worth splitting into pieces.
static constexpr Word LongestInPieces = 4 * sizeof(Word);

[[gnu::noinline]] void runtime::__tmlower_will_read(Thread *T, const void *From,
                                                    Word Bytes) {
  Range Memory{Word(From), Bytes};
  if (Bytes == 0 || T->Unwinding != Cause::None || restartsHere(*T) ||
      T->DirectReads || isOwn(*T, Memory.Start))
    return;
  if (T->isAlone())
    record(*T, Memory.Start, Bytes);
  else if (!withAlgorithm(T->Runs,
                          [&](auto A) { return A.willRead(*T, Memory); }))
    T->conflict();
}

[[gnu::noinline]] void runtime::__tmlower_did_read(Thread *T, const void *From,
                                                   Word Bytes) {
  Range Memory{Word(From), Bytes};
  if (Bytes == 0 || T->Unwinding != Cause::None || T->DirectReads ||
      T->isAlone() || isOwn(*T, Memory.Start))
    return;
  fence(Acquire);
  if (!withAlgorithm(T->Runs, [&](auto A) { return A.didRead(*T, Memory); }))
    T->conflict();
}

[[gnu::noinline]] void runtime::__tmlower_read(Thread *T, void *Into,
                                               const void *From, Word Bytes) {
  Word Address = Word(From);
  bool MayBeNoted = Bytes <= BytesPerRecord && isOwn(*T, Address);
  if ((Bytes > LongestInPieces && !MayBeNoted) || T->DirectReads ||
      T->isAlone()) {
    __tmlower_will_read(T, From, Bytes);
    if (T->Unwinding == Cause::None)
      __builtin_memcpy(Into, From, Bytes);
    return __tmlower_did_read(T, From, Bytes);
  }
  if (restartsHere(*T))
    return;
  // An inline barrier has noted the address, so `orec` needs its bit there.
  if (isOwn(*T, Address) && T->Runs != Method::Orec) {
    __builtin_memcpy(Into, From, Bytes);
    return;
  }
  if (!forEachPiece(Address, Bytes, [&](Word Offset, Word Size) {
        Word Value = 0;
        bool Valid = withAlgorithm(T->Runs, [&](auto A) {
          return A.read(*T, Address + Offset, Size, Value);
        });
        pack(static_cast<char *>(Into) + Offset, Size, Value);
        return Valid;
      }))
    T->conflict();
}

[[gnu::noinline]] static void willOnlyWrite(Thread *T, void *To, Word Bytes) {
  Range Memory{Word(To), Bytes};
  if (Bytes == 0 || T->DirectWrites || T->Unwinding != Cause::None ||
      restartsHere(*T) || isCaptured(*T, Memory.Start))
    return;
  bool OnOwnStack = isOnStackOf(*T->Innermost->Root, Memory.Start);
  if (OnOwnStack || T->Runs <= Method::RwLock) {
    if (!(OnOwnStack || becomeAlone(*T, nullptr)) || !T->Logging)
      return;
  } else if (withAlgorithm(T->Runs,
                           [&](auto A) { return A.willWrite(*T, Memory); })) {
    // Whoever sees a write must see that it is ours.
    fence(Release);
  } else {
    T->conflict();
    return;
  }
  logRange(*T, Memory, OnOwnStack);
}

[[gnu::noinline]] void runtime::__tmlower_will_write(Thread *T, void *To,
                                                     Word Bytes) {
  if (T->isAlone() && !T->DirectReads)
    __tmlower_will_read(T, To, Bytes);
  willOnlyWrite(T, To, Bytes);
}

[[gnu::noinline]] void runtime::__tmlower_write(Thread *T, void *To,
                                                const void *From, Word Bytes) {
  Word Address = Word(To);
  const char *Source = static_cast<const char *>(From);
  if (T->Runs <= Method::RwLock || Bytes > LongestInPieces ||
      isOwn(*T, Address)) {
    willOnlyWrite(T, To, Bytes);
    if (T->Unwinding == Cause::None)
      __builtin_memcpy(To, From, Bytes);
    return;
  }
  if (!restartsHere(*T) &&
      !forEachPiece(Address, Bytes, [&](Word Offset, Word Size) {
        return withAlgorithm(T->Runs, [&](auto A) {
          return A.write(*T, Address + Offset, Size,
                         unpack(Source + Offset, Size));
        });
      }))
    T->conflict();
}

void runtime::__tmlower_move(Thread *T, void *To, const void *From,
                             Word Bytes) {
  willOnlyWrite(T, To, Bytes);
  __tmlower_will_read(T, From, Bytes);
  if (T->Unwinding == Cause::None)
    __builtin_memmove(To, From, Bytes);
  __tmlower_did_read(T, From, Bytes);
}

void runtime::__tmlower_fill(Thread *T, void *To, int Byte, Word Bytes) {
  willOnlyWrite(T, To, Bytes);
  if (T->Unwinding == Cause::None)
    __builtin_memset(To, Byte, Bytes);
}

template <typename Value>
[[gnu::always_inline]] static inline Word loadValue(Thread *T, void *From) {
  if (T->Unwinding != Cause::None)
    return 0;
  Value Seen;
  __builtin_memcpy(&Seen, From, sizeof Seen);
  if (T->DirectReads)
    return Seen;
  fence(Acquire);
  noteRead(*T, Word(From));
  if (Word(From) % sizeof Seen != 0 ||
      !wasReadable(T->Filter.Current, Word(From)))
    __tmlower_read(T, &Seen, From, sizeof Seen);
  return Seen;
}

template <typename Value>
[[gnu::always_inline]] static inline void storeValue(Thread *T, void *To,
                                                     Value New) {
  if (T->Runs == Method::NOrec) {
    if (T->Unwinding == Cause::None)
      __tmlower_write(T, To, &New, sizeof New);
    return;
  }
  willOnlyWrite(T, To, sizeof New);
  if (T->Unwinding == Cause::None)
    __builtin_memcpy(To, &New, sizeof New);
}

// A load or a store does nothing once the attempt has been abandoned, so a
// caller may look for that only after several.
#define ACCESSES(Bits)                                                         \
  extern "C"                                                                   \
      [[gnu::noinline]] Word __tmlower_load##Bits(Thread *T, void *From) {     \
    return loadValue<uint##Bits##_t>(T, From);                                 \
  }                                                                            \
  extern "C" [[gnu::noinline]] void __tmlower_store##Bits(Thread *T, void *To, \
                                                          Word New) {          \
    storeValue(T, To, uint##Bits##_t(New));                                    \
  }
ACCESSES(8)
ACCESSES(16)
ACCESSES(32)
ACCESSES(64)

// The inline barrier. A clone copies the filter, which no attempt changes.
extern "C" {
[[gnu::always_inline]] void __tmlower_copy_filter(Thread *T, ReadFilter *To) {
  *To = T->Filter.Current;
}
[[gnu::always_inline]] int __tmlower_was_readable(const ReadFilter *Filter,
                                                  void *Address) {
  return wasReadable(*Filter, Word(Address));
}
[[gnu::always_inline]] void __tmlower_note_read(Thread *T, void *Address) {
  noteRead(*T, Word(Address));
}
[[gnu::always_inline]] void __tmlower_note_unlisted_reads(Thread *T) {
  T->Orec.RecentCount |= 2 * OrecState::MostRecent;
}
}
