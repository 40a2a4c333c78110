// The reads and writes of instrumented code, where they cannot be direct.
#include "runtime/core/Restarts.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// In a frame that began inside \p Block. Only a function that is never inlined
/// may ask, since its own frame must lie below those of all instrumented code.
[[gnu::always_inline]] static inline bool isOnStackOf(const Frame &Block,
                                                      Word Address) {
  Word Bottom = Word(__builtin_frame_address(0));
  return Range{Bottom, Block.StackTop - Bottom}.holds(Address);
}

/// No other thread can reach it, so a speculative attempt uses it in place.
[[gnu::always_inline]] static inline bool isOwn(const Thread &T, Word Address) {
  return isOnStackOf(*T.Outermost, Address) ||
         T.LatestAllocation.holds(Address);
}

/// The memory dies with the innermost block that can be cancelled.
[[gnu::always_inline]] static inline bool isCaptured(Thread &T, Word Address) {
  if (isOnStackOf(*T.Innermost, Address) || T.LatestAllocation.holds(Address))
    return true;
  ThrownObject *Exception = findException(T, Address);
  if (!Exception)
    return false;
  Exception->WasLogged |= Exception->Scope != T.Innermost;
  return Exception->Scope == T.Innermost;
}

/// Stops at the first piece for which \p Visit returns false.
template <typename Visitor>
[[gnu::always_inline]] static inline bool forEachPiece(Word Address, Word Bytes,
                                                       Visitor Visit) {
  if (Bytes == sizeof(Word) && Address % sizeof(Word) == 0)
    return Visit(0, sizeof(Word));
  for (Word Offset = 0, Size; Offset < Bytes; Offset += Size)
    if (!Visit(Offset, Size = pieceSize(Address + Offset, Bytes - Offset)))
      return false;
  return true;
}

[[gnu::noinline]] void runtime::__tmlower_read(Thread *T, void *Into,
                                               const void *From, Word Bytes) {
  Word Address = Word(From);
  if (restartsHere(*T))
    return;
  if (T->DirectReads || isOwn(*T, Address)) {
    __builtin_memcpy(Into, From, Bytes);
    return;
  }
  if (!forEachPiece(Address, Bytes, [&](Word Offset, Word Size) {
        Word Value = 0;
        bool Valid = withAlgorithm(*T, [&](auto A) {
          return A.read(*T, Address + Offset, Size, Value);
        });
        pack(static_cast<char *>(Into) + Offset, Size, Value);
        return Valid;
      }))
    T->fail(Cause::Conflict);
}

[[gnu::always_inline]] static inline void willWrite(Thread *T, void *To,
                                                    Word Bytes) {
  Word Address = Word(To);
  if (restartsHere(*T) || isCaptured(*T, Address))
    return;
  bool OnOwnStack = isOnStackOf(*T->Innermost->Root, Address);
  if ((OnOwnStack || becomeAlone(*T)) && T->Logging)
    forEachPiece(Address, Bytes, [&](Word Offset, Word Size) {
      logPiece(*T, Address + Offset, Size, OnOwnStack);
      return true;
    });
}

[[gnu::noinline]] void runtime::__tmlower_will_write(Thread *T, void *To,
                                                     Word Bytes) {
  willWrite(T, To, Bytes);
}

[[gnu::noinline]] void runtime::__tmlower_write(Thread *T, void *To,
                                                const void *From, Word Bytes) {
  Word Address = Word(To);
  const char *Source = static_cast<const char *>(From);
  if (T->Runs <= Method::RwLock || isOwn(*T, Address)) {
    willWrite(T, To, Bytes);
    if (T->Unwinding != Cause::None)
      return;
    if (Bytes == sizeof(Word))
      __builtin_memcpy(To, From, sizeof(Word));
    else
      __builtin_memcpy(To, From, Bytes);
    return;
  }
  if (!restartsHere(*T) &&
      !forEachPiece(Address, Bytes, [&](Word Offset, Word Size) {
        return withAlgorithm(*T, [&](auto A) {
          return A.write(*T, Address + Offset, Size,
                         unpack(Source + Offset, Size));
        });
      }))
    T->fail(Cause::Conflict);
}

static constexpr Word ChunkBytes = 256;

void runtime::__tmlower_move(Thread *T, void *To, const void *From,
                             Word Bytes) {
  if (T->DirectReads && T->DirectWrites) {
    __builtin_memmove(To, From, Bytes);
    return;
  }
  bool Backwards = Range{Word(From), Bytes}.holds(Word(To));
  char Chunk[ChunkBytes];
  for (Word Left = Bytes, Size; Left > 0 && T->Unwinding == Cause::None;
       Left -= Size) {
    Size = Left < ChunkBytes ? Left : ChunkBytes;
    Word Offset = Backwards ? Left - Size : Bytes - Left;
    __tmlower_read(T, Chunk, static_cast<const char *>(From) + Offset, Size);
    if (T->Unwinding == Cause::None)
      __tmlower_write(T, static_cast<char *>(To) + Offset, Chunk, Size);
  }
}

void runtime::__tmlower_fill(Thread *T, void *To, int Byte, Word Bytes) {
  char Chunk[ChunkBytes];
  __builtin_memset(Chunk, Byte, Bytes < ChunkBytes ? Bytes : ChunkBytes);
  for (Word Done = 0; Done < Bytes && T->Unwinding == Cause::None;
       Done += ChunkBytes)
    __tmlower_write(T, static_cast<char *>(To) + Done, Chunk,
                    Bytes - Done < ChunkBytes ? Bytes - Done : ChunkBytes);
}

template <typename Value>
[[gnu::always_inline]] static inline Word spareLoad(Thread *T, void *From) {
  Value Seen = 0;
  if (T->Unwinding != Cause::None)
    return 0;
  if (T->DirectReads)
    __builtin_memcpy(&Seen, From, sizeof Seen);
  else
    __tmlower_read(T, &Seen, From, sizeof Seen);
  return Seen;
}

template <typename Value>
[[gnu::always_inline]] static inline void spareStore(Thread *T, void *To,
                                                     Value New) {
  if (T->Unwinding != Cause::None)
    return;
  if (T->DirectWrites)
    __builtin_memcpy(To, &New, sizeof New);
  else
    __tmlower_write(T, To, &New, sizeof New);
}

// Spare clones call these, and look for an abandoned attempt only after
// several.
#define SPARE(Bits)                                                            \
  extern "C" Word __tmlower_spare_load##Bits(Thread *T, void *From) {          \
    return spareLoad<uint##Bits##_t>(T, From);                                 \
  }                                                                            \
  extern "C" void __tmlower_spare_store##Bits(Thread *T, void *To, Word New) { \
    spareStore(T, To, uint##Bits##_t(New));                                    \
  }
SPARE(8)
SPARE(16)
SPARE(32)
SPARE(64)
