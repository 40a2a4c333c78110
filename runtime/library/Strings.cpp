// The functions of <cstring> that write, or that are called often, for the
// compiler to instrument like a user's code.
#include "runtime/library/Text.h"

using namespace tmlower::runtime::text;
using Byte = unsigned char;

extern "C" {
size_t __tmlower_source_strnlen(const char *Text, size_t Most) {
  return length(Text, Most);
}
size_t __tmlower_source_strlen(const char *Text) { return length(Text); }

int __tmlower_source_strncmp(const Byte *A, const Byte *B, size_t Most) {
  return compare(A, B, Most);
}
int __tmlower_source_strcmp(const Byte *A, const Byte *B) {
  return compare(A, B);
}

void *__tmlower_source_memmove(void *To, const void *From, size_t Bytes) {
  return __builtin_memmove(To, From, Bytes);
}
void *__tmlower_source_memcpy(void *To, const void *From, size_t Bytes) {
  return __builtin_memmove(To, From, Bytes);
}
void __tmlower_source_bcopy(const char *From, char *To, size_t Bytes) {
  move(To, From, Bytes);
}
char *__tmlower_source_mempcpy(char *To, const char *From, size_t Bytes) {
  return move(To, From, Bytes);
}
Byte *__tmlower_source_memccpy(Byte *To, const Byte *From, int Last,
                               size_t Bytes) {
  for (size_t I = 0; I < Bytes; ++I)
    if ((To[I] = From[I]) == Byte(Last))
      return To + I + 1;
  return nullptr;
}
void *__tmlower_source_memset(void *To, int Value, size_t Bytes) {
  return __builtin_memset(To, Value, Bytes);
}
void __tmlower_source_bzero(void *To, size_t Bytes) {
  __builtin_memset(To, 0, Bytes);
}
void *__tmlower_source_memset_explicit(void *To, int Value, size_t Bytes) {
  __builtin_memset(To, Value, Bytes);
  asm volatile("" : : "r"(To) : "memory");
  return To;
}
void __tmlower_source_explicit_bzero(void *To, size_t Bytes) {
  __tmlower_source_memset_explicit(To, 0, Bytes);
}

char *__tmlower_source_stpcpy(char *To, const char *From) {
  return copy(To, From);
}
char *__tmlower_source_strcpy(char *To, const char *From) {
  copy(To, From);
  return To;
}
char *__tmlower_source_stpncpy(char *To, const char *From, size_t Bytes) {
  return copyPadded(To, From, Bytes);
}
char *__tmlower_source_strncpy(char *To, const char *From, size_t Bytes) {
  copyPadded(To, From, Bytes);
  return To;
}
char *__tmlower_source_strncat(char *To, const char *From, size_t Most) {
  return append(To, From, Most);
}
char *__tmlower_source_strcat(char *To, const char *From) {
  return append(To, From);
}
char *__tmlower_source_strndup(const char *Text, size_t Most) {
  return duplicate(Text, Most);
}
char *__tmlower_source_strdup(const char *Text) { return duplicate(Text); }

char *__tmlower_source_strsep(char **Rest, const char *Separators) {
  char *Token = *Rest;
  if (Token)
    *Rest = cut(Token, Separators);
  return Token;
}
char *__tmlower_source_strtok_r(char *Text, const char *Separators,
                                char **Rest) {
  char *Token = skip(Text ? Text : *Rest, Separators, true);
  char *Next = cut(Token, Separators);
  *Rest = Next ? Next : Token + length(Token);
  return *Token ? Token : nullptr;
}

size_t __tmlower_source_strlcpy(char *To, const char *From, size_t Size) {
  return copyCut(To, From, Size);
}
size_t __tmlower_source_strlcat(char *To, const char *From, size_t Size) {
  return appendCut(To, From, Size);
}

// What _FORTIFY_SOURCE calls.
size_t __tmlower_source___strlcpy_chk(char *To, const char *From, size_t Size,
                                      size_t Room) {
  return copyCut(To, From, fitting(Size, Room));
}
size_t __tmlower_source___strlcat_chk(char *To, const char *From, size_t Size,
                                      size_t Room) {
  return appendCut(To, From, fitting(Size, Room));
}
void *__tmlower_source___memmove_chk(void *To, const void *From, size_t Bytes,
                                     size_t Room) {
  return __builtin_memmove(To, From, fitting(Bytes, Room));
}
void *__tmlower_source___memcpy_chk(void *To, const void *From, size_t Bytes,
                                    size_t Room) {
  return __builtin_memmove(To, From, fitting(Bytes, Room));
}
char *__tmlower_source___mempcpy_chk(char *To, const char *From, size_t Bytes,
                                     size_t Room) {
  return move(To, From, fitting(Bytes, Room));
}
void *__tmlower_source___memset_chk(void *To, int Value, size_t Bytes,
                                    size_t Room) {
  return __builtin_memset(To, Value, fitting(Bytes, Room));
}
void *__tmlower_source___memset_explicit_chk(void *To, int Value, size_t Bytes,
                                             size_t Room) {
  return __tmlower_source_memset_explicit(To, Value, fitting(Bytes, Room));
}
void __tmlower_source___explicit_bzero_chk(void *To, size_t Bytes,
                                           size_t Room) {
  __tmlower_source_explicit_bzero(To, fitting(Bytes, Room));
}
char *__tmlower_source___stpncpy_chk(char *To, const char *From, size_t Bytes,
                                     size_t Room) {
  return copyPadded(To, From, fitting(Bytes, Room));
}
char *__tmlower_source___strncpy_chk(char *To, const char *From, size_t Bytes,
                                     size_t Room) {
  return __tmlower_source_strncpy(To, From, fitting(Bytes, Room));
}
char *__tmlower_source___stpcpy_chk(char *To, const char *From, size_t Room) {
  fitting(length(From) + 1, Room);
  return copy(To, From);
}
char *__tmlower_source___strcpy_chk(char *To, const char *From, size_t Room) {
  __tmlower_source___stpcpy_chk(To, From, Room);
  return To;
}
char *__tmlower_source___strncat_chk(char *To, const char *From, size_t Most,
                                     size_t Room) {
  return append(To, From, Most, Room);
}
char *__tmlower_source___strcat_chk(char *To, const char *From, size_t Room) {
  return append(To, From, SIZE_MAX, Room);
}
}
