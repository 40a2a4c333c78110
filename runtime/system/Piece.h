// Accesses of 1, 2, 4 or 8 aligned bytes, into which all others are split. They
// are atomic, since a doomed transaction may race with a writer.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

/// The size of the first piece of an access.
inline Word pieceSize(Word Address, Word Bytes) {
  Word Size = sizeof(Word);
  while (Size > Bytes || (Address & (Size - 1)))
    Size /= 2;
  return Size;
}

/// Stops at the first piece for which \p Visit returns false.
template <typename Visitor>
[[gnu::always_inline]] inline bool forEachPiece(Word Address, Word Bytes,
                                                Visitor Visit) {
  if (Bytes == sizeof(Word) && Address % sizeof(Word) == 0)
    return Visit(0, sizeof(Word));
  for (Word Offset = 0, Size; Offset < Bytes; Offset += Size)
    if (!Visit(Offset, Size = pieceSize(Address + Offset, Bytes - Offset)))
      return false;
  return true;
}

template <typename Action> auto withPieceType(Word Size, Action Act) {
  return Size == sizeof(Word) ? Act(Word())
         : Size == 4          ? Act(uint32_t())
         : Size == 2          ? Act(uint16_t())
                              : Act(uint8_t());
}

[[gnu::always_inline]] inline Word loadPiece(Word Address, Word Size,
                                             Order How) {
  return withPieceType(Size, [=]<typename T>(T) -> Word {
    return __atomic_load_n(reinterpret_cast<T *>(Address), How);
  });
}

[[gnu::always_inline]] inline void storePiece(Word Address, Word Size,
                                              Word Value, Order How) {
  withPieceType(Size, [=]<typename T>(T) {
    __atomic_store_n(reinterpret_cast<T *>(Address), T(Value), How);
  });
}

// Loads and stores of private bytes, which need not be aligned.
inline Word unpack(const char *Bytes, Word Size) {
  return withPieceType(Size, [=]<typename T>(T Value) -> Word {
    __builtin_memcpy(&Value, Bytes, sizeof(T));
    return Value;
  });
}

inline void pack(char *Bytes, Word Size, Word Value) {
  withPieceType(Size, [=]<typename T>(T Narrow) {
    Narrow = T(Value);
    __builtin_memcpy(Bytes, &Narrow, sizeof(T));
  });
}

} // namespace tmlower::runtime
