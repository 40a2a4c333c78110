// The functions that encode one character or address. Their buffer may be just
// as long as that, so they work on a private one.
#include "runtime/library/Text.h"

using namespace tmlower::runtime;

extern "C" {
size_t wcrtomb(char *, unsigned, void *);
size_t c8rtomb(char *, unsigned, void *);
size_t c16rtomb(char *, unsigned, void *);
size_t c32rtomb(char *, unsigned, void *);
int wctomb(char *, unsigned);
int inet_pton(int, const char *, void *);
}

template <typename Encoder>
static size_t encode(char *To, void *State, size_t Room, Encoder Encode) {
  constexpr Word StateBytes = 8, LongestCharacter = 16;
  Thread &T = self();
  if (enterLibrary(T) && State)
    __tmlower_will_write(&T, State, StateBytes);
  if (T.Unwinding != Cause::None)
    return 0;
  if (T.mayUndo())
    __tmlower_save_errno(&T);
  char Bytes[LongestCharacter];
  size_t Length = Encode(To ? Bytes : nullptr);
  if (To && Length <= sizeof Bytes)
    __tmlower_write(&T, To, Bytes, text::fitting(Length, Room));
  return Length;
}

template <auto Encode>
static size_t encodeWithState(char *To, unsigned Unit, void *State,
                              size_t Room = SIZE_MAX) {
  return encode(To, State, Room,
                [=](char *Bytes) { return Encode(Bytes, Unit, State); });
}

extern "C" {
size_t __tmlower_direct_wcrtomb(char *To, wchar_t Unit, void *State) {
  return encodeWithState<wcrtomb>(To, Unit, State);
}
size_t __tmlower_direct___wcrtomb_chk(char *To, wchar_t Unit, void *State,
                                      size_t Room) {
  return encodeWithState<wcrtomb>(To, Unit, State, Room);
}
// Only the low bits of a narrow argument are certain on every target.
size_t __tmlower_direct_c8rtomb(char *To, unsigned Unit, void *State) {
  return encodeWithState<c8rtomb>(To, uint8_t(Unit), State);
}
size_t __tmlower_direct_c16rtomb(char *To, unsigned Unit, void *State) {
  return encodeWithState<c16rtomb>(To, uint16_t(Unit), State);
}
size_t __tmlower_direct_c32rtomb(char *To, unsigned Unit, void *State) {
  return encodeWithState<c32rtomb>(To, Unit, State);
}
int __tmlower_direct___wctomb_chk(char *To, wchar_t Unit, size_t Room) {
  return int(encode(To, nullptr, Room,
                    [=](char *Bytes) { return wctomb(Bytes, Unit); }));
}
int __tmlower_direct___inet_pton_chk(int Family, const char *Text, char *To,
                                     size_t Room) {
  constexpr int Version4 = 2;
  int Result = 0;
  encode(To, nullptr, Room, [&](char *Bytes) {
    Result = inet_pton(Family, Text, Bytes);
    return Result != 1 ? 0 : Family == Version4 ? 4 : 16;
  });
  return Result;
}
int __tmlower_direct_inet_pton(int Family, const char *Text, char *To) {
  return __tmlower_direct___inet_pton_chk(Family, Text, To, SIZE_MAX);
}
int __tmlower_direct_wctomb(char *To, wchar_t Unit) {
  return __tmlower_direct___wctomb_chk(To, Unit, SIZE_MAX);
}
}
