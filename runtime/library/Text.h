// The string functions of the C library, for narrow and wide characters alike.
#pragma once

#include "runtime/library/Library.h"

namespace tmlower::runtime::text {

template <typename Char>
size_t length(const Char *Text, size_t Most = SIZE_MAX) {
  size_t Length = 0;
  while (Length < Most && Text[Length])
    ++Length;
  return Length;
}

template <typename Char>
int compare(const Char *A, const Char *B, size_t Most = SIZE_MAX) {
  for (size_t I = 0; I < Most; ++I)
    if (Char One = A[I], Other = B[I]; One != Other || !One)
      return sizeof(Char) == 1 ? One - Other : (One > Other) - (One < Other);
  return 0;
}

/// Returns the end of what it has copied, as copy and copyPadded do.
template <typename Char> Char *move(Char *To, const Char *From, size_t Count) {
  __builtin_memmove(To, From, Count * sizeof(Char));
  return To + Count;
}

template <typename Char> Char *copy(Char *To, const Char *From) {
  return move(To, From, length(From) + 1) - 1;
}

template <typename Char>
Char *copyPadded(Char *To, const Char *From, size_t Count) {
  size_t Length = length(From, Count);
  __builtin_memset(To + Length, 0, (Count - Length) * sizeof(Char));
  return move(To, From, Length);
}

/// What _FORTIFY_SOURCE checks.
inline size_t fitting(size_t Count, size_t Room) {
  if (Count > Room)
    abort();
  return Count;
}

template <typename Char>
Char *append(Char *To, const Char *From, size_t Most = SIZE_MAX,
             size_t Room = SIZE_MAX) {
  size_t Old = length(To), New = length(From, Most);
  fitting(Old + New + 1, Room);
  *move(To + Old, From, New) = 0;
  return To;
}

/// As strlcpy: copies what fits, and returns the length of \p From.
template <typename Char>
size_t copyCut(Char *To, const Char *From, size_t Room) {
  size_t Length = length(From);
  if (Room)
    *move(To, From, Length < Room ? Length : Room - 1) = 0;
  return Length;
}

template <typename Char>
size_t appendCut(Char *To, const Char *From, size_t Room) {
  size_t Old = length(To, Room);
  return Old + copyCut(To + Old, From, Room - Old);
}

template <typename Char>
Char *duplicate(const Char *Text, size_t Most = SIZE_MAX) {
  size_t Length = length(Text, Most);
  auto *Copy = static_cast<Char *>(malloc((Length + 1) * sizeof(Char)));
  if (Copy)
    *move(Copy, Text, Length) = 0;
  return Copy;
}

/// Passes over the characters that are in \p Set, or over those that are not.
template <typename Char> Char *skip(Char *Text, const Char *Set, bool AreIn) {
  for (; *Text; ++Text) {
    const Char *Match = Set;
    while (*Match && *Match != *Text)
      ++Match;
    if ((*Match != 0) != AreIn)
      break;
  }
  return Text;
}

/// Ends the token at \p Text. Returns what follows, or null at the end.
template <typename Char> Char *cut(Char *Text, const Char *Separators) {
  Char *End = skip(Text, Separators, false);
  if (!*End)
    return nullptr;
  *End = 0;
  return End + 1;
}

} // namespace tmlower::runtime::text
