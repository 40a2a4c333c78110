// The functions of <cwchar> that write, or that are called often, for the
// compiler to instrument like a user's code.
#include "runtime/library/Text.h"

using namespace tmlower::runtime::text;
using Wide = wchar_t;

extern "C" {
size_t __tmlower_source_wcsnlen(const Wide *Text, size_t Most) {
  return length(Text, Most);
}
size_t __tmlower_source_wcslen(const Wide *Text) { return length(Text); }

int __tmlower_source_wcsncmp(const Wide *A, const Wide *B, size_t Most) {
  return compare(A, B, Most);
}
int __tmlower_source_wcscmp(const Wide *A, const Wide *B) {
  return compare(A, B);
}

Wide *__tmlower_source_wmemmove(Wide *To, const Wide *From, size_t Count) {
  move(To, From, Count);
  return To;
}
Wide *__tmlower_source_wmemcpy(Wide *To, const Wide *From, size_t Count) {
  return __tmlower_source_wmemmove(To, From, Count);
}
Wide *__tmlower_source_wmempcpy(Wide *To, const Wide *From, size_t Count) {
  return move(To, From, Count);
}
Wide *__tmlower_source_wmemset(Wide *To, Wide Value, size_t Count) {
  for (size_t I = 0; I < Count; ++I)
    To[I] = Value;
  return To;
}

Wide *__tmlower_source_wcpcpy(Wide *To, const Wide *From) {
  return copy(To, From);
}
Wide *__tmlower_source_wcscpy(Wide *To, const Wide *From) {
  copy(To, From);
  return To;
}
Wide *__tmlower_source_wcpncpy(Wide *To, const Wide *From, size_t Count) {
  return copyPadded(To, From, Count);
}
Wide *__tmlower_source_wcsncpy(Wide *To, const Wide *From, size_t Count) {
  copyPadded(To, From, Count);
  return To;
}
Wide *__tmlower_source_wcsncat(Wide *To, const Wide *From, size_t Most) {
  return append(To, From, Most);
}
Wide *__tmlower_source_wcscat(Wide *To, const Wide *From) {
  return append(To, From);
}
Wide *__tmlower_source_wcsdup(const Wide *Text) { return duplicate(Text); }

Wide *__tmlower_source_wcstok(Wide *Text, const Wide *Separators, Wide **Rest) {
  if (!Text && !*Rest)
    return nullptr;
  Wide *Token = skip(Text ? Text : *Rest, Separators, true);
  *Rest = cut(Token, Separators);
  return *Token ? Token : nullptr;
}

size_t __tmlower_source_wcslcpy(Wide *To, const Wide *From, size_t Size) {
  return copyCut(To, From, Size);
}
size_t __tmlower_source_wcslcat(Wide *To, const Wide *From, size_t Size) {
  return appendCut(To, From, Size);
}

// What _FORTIFY_SOURCE calls.
size_t __tmlower_source___wcslcpy_chk(Wide *To, const Wide *From, size_t Size,
                                      size_t Room) {
  return copyCut(To, From, fitting(Size, Room));
}
size_t __tmlower_source___wcslcat_chk(Wide *To, const Wide *From, size_t Size,
                                      size_t Room) {
  return appendCut(To, From, fitting(Size, Room));
}
Wide *__tmlower_source___wmemmove_chk(Wide *To, const Wide *From, size_t Count,
                                      size_t Room) {
  return __tmlower_source_wmemmove(To, From, fitting(Count, Room));
}
Wide *__tmlower_source___wmemcpy_chk(Wide *To, const Wide *From, size_t Count,
                                     size_t Room) {
  return __tmlower_source_wmemmove(To, From, fitting(Count, Room));
}
Wide *__tmlower_source___wmempcpy_chk(Wide *To, const Wide *From, size_t Count,
                                      size_t Room) {
  return move(To, From, fitting(Count, Room));
}
Wide *__tmlower_source___wmemset_chk(Wide *To, Wide Value, size_t Count,
                                     size_t Room) {
  return __tmlower_source_wmemset(To, Value, fitting(Count, Room));
}
Wide *__tmlower_source___wcpcpy_chk(Wide *To, const Wide *From, size_t Room) {
  fitting(length(From) + 1, Room);
  return copy(To, From);
}
Wide *__tmlower_source___wcscpy_chk(Wide *To, const Wide *From, size_t Room) {
  __tmlower_source___wcpcpy_chk(To, From, Room);
  return To;
}
Wide *__tmlower_source___wcpncpy_chk(Wide *To, const Wide *From, size_t Count,
                                     size_t Room) {
  return copyPadded(To, From, fitting(Count, Room));
}
Wide *__tmlower_source___wcsncpy_chk(Wide *To, const Wide *From, size_t Count,
                                     size_t Room) {
  return __tmlower_source_wcsncpy(To, From, fitting(Count, Room));
}
Wide *__tmlower_source___wcsncat_chk(Wide *To, const Wide *From, size_t Most,
                                     size_t Room) {
  return append(To, From, Most, Room);
}
Wide *__tmlower_source___wcscat_chk(Wide *To, const Wide *From, size_t Room) {
  return append(To, From, SIZE_MAX, Room);
}
}
