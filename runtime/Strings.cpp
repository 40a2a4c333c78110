// The functions of <cstring> that write, or that are called often, and bsearch,
// for the compiler to instrument like a user's code.
#include "Library.h"

using namespace tmlower::runtime;
using Byte = unsigned char;

extern "C" {
size_t __tmlower_source_strnlen(const char *Text, size_t Most) {
  size_t Length = 0;
  while (Length < Most && Text[Length])
    ++Length;
  return Length;
}
size_t __tmlower_source_strlen(const char *Text) {
  return __tmlower_source_strnlen(Text, SIZE_MAX);
}

int __tmlower_source_memcmp(const Byte *A, const Byte *B, size_t Bytes) {
  for (size_t I = 0; I < Bytes; ++I)
    if (A[I] != B[I])
      return A[I] - B[I];
  return 0;
}
int __tmlower_source_bcmp(const Byte *A, const Byte *B, size_t Bytes) {
  return __tmlower_source_memcmp(A, B, Bytes);
}

int __tmlower_source_strncmp(const Byte *A, const Byte *B, size_t Most) {
  for (size_t I = 0; I < Most; ++I)
    if (A[I] != B[I] || !A[I])
      return A[I] - B[I];
  return 0;
}
int __tmlower_source_strcmp(const Byte *A, const Byte *B) {
  return __tmlower_source_strncmp(A, B, SIZE_MAX);
}

void *__tmlower_source_memmove(void *To, const void *From, size_t Bytes) {
  return __builtin_memmove(To, From, Bytes);
}
void *__tmlower_source_memcpy(void *To, const void *From, size_t Bytes) {
  return __builtin_memmove(To, From, Bytes);
}
char *__tmlower_source_mempcpy(char *To, const void *From, size_t Bytes) {
  __builtin_memmove(To, From, Bytes);
  return To + Bytes;
}
void *__tmlower_source_memset(void *To, int Value, size_t Bytes) {
  return __builtin_memset(To, Value, Bytes);
}
void __tmlower_source_bzero(void *To, size_t Bytes) {
  __builtin_memset(To, 0, Bytes);
}

char *__tmlower_source_stpcpy(char *To, const char *From) {
  return __tmlower_source_mempcpy(To, From, __tmlower_source_strlen(From) + 1) -
         1;
}
char *__tmlower_source_strcpy(char *To, const char *From) {
  __tmlower_source_stpcpy(To, From);
  return To;
}
char *__tmlower_source_strncpy(char *To, const char *From, size_t Bytes) {
  size_t Length = __tmlower_source_strnlen(From, Bytes);
  __builtin_memset(__tmlower_source_mempcpy(To, From, Length), 0,
                   Bytes - Length);
  return To;
}
char *__tmlower_source_strncat(char *To, const char *From, size_t Most) {
  *__tmlower_source_mempcpy(To + __tmlower_source_strlen(To), From,
                            __tmlower_source_strnlen(From, Most)) = 0;
  return To;
}
char *__tmlower_source_strcat(char *To, const char *From) {
  return __tmlower_source_strncat(To, From, SIZE_MAX);
}

const void *__tmlower_source_bsearch(const void *Key, const char *Items,
                                     size_t Count, size_t Each,
                                     int (*Compare)(const void *,
                                                    const void *)) {
  for (size_t Low = 0; Low < Count;) {
    size_t Middle = Low + (Count - Low) / 2;
    int Order = Compare(Key, Items + Middle * Each);
    if (Order == 0)
      return Items + Middle * Each;
    if (Order < 0)
      Count = Middle;
    else
      Low = Middle + 1;
  }
  return nullptr;
}

// What _FORTIFY_SOURCE calls.
static size_t fitting(size_t Bytes, size_t Room) {
  if (Bytes > Room)
    abort();
  return Bytes;
}
void *__tmlower_source___memmove_chk(void *To, const void *From, size_t Bytes,
                                     size_t Room) {
  return __builtin_memmove(To, From, fitting(Bytes, Room));
}
void *__tmlower_source___memcpy_chk(void *To, const void *From, size_t Bytes,
                                    size_t Room) {
  return __builtin_memmove(To, From, fitting(Bytes, Room));
}
char *__tmlower_source___mempcpy_chk(char *To, const void *From, size_t Bytes,
                                     size_t Room) {
  return __tmlower_source_mempcpy(To, From, fitting(Bytes, Room));
}
void *__tmlower_source___memset_chk(void *To, int Value, size_t Bytes,
                                    size_t Room) {
  return __builtin_memset(To, Value, fitting(Bytes, Room));
}
char *__tmlower_source___strncpy_chk(char *To, const char *From, size_t Bytes,
                                     size_t Room) {
  return __tmlower_source_strncpy(To, From, fitting(Bytes, Room));
}
char *__tmlower_source___stpcpy_chk(char *To, const char *From, size_t Room) {
  fitting(__tmlower_source_strlen(From) + 1, Room);
  return __tmlower_source_stpcpy(To, From);
}
char *__tmlower_source___strcpy_chk(char *To, const char *From, size_t Room) {
  __tmlower_source___stpcpy_chk(To, From, Room);
  return To;
}
char *__tmlower_source___strncat_chk(char *To, const char *From, size_t Most,
                                     size_t Room) {
  fitting(__tmlower_source_strlen(To) + __tmlower_source_strnlen(From, Most) +
              1,
          Room);
  return __tmlower_source_strncat(To, From, Most);
}
char *__tmlower_source___strcat_chk(char *To, const char *From, size_t Room) {
  return __tmlower_source___strncat_chk(To, From, SIZE_MAX, Room);
}

char *__tmlower_source_strndup(const char *Text, size_t Most) {
  size_t Length = __tmlower_source_strnlen(Text, Most);
  char *Copy = static_cast<char *>(malloc(Length + 1));
  if (Copy)
    *__tmlower_source_mempcpy(Copy, Text, Length) = 0;
  return Copy;
}
char *__tmlower_source_strdup(const char *Text) {
  return __tmlower_source_strndup(Text, SIZE_MAX);
}
}
