// Logs what a call of sscanf will write. A string's buffer may be no longer
// than the string, so a trial that assigns nothing finds each length first.
#include "runtime/library/Text.h"

using namespace tmlower::runtime;

extern "C" {
int __isoc99_sscanf(const char *, const char *, ...);
int __isoc99_swscanf(const wchar_t *, const wchar_t *, ...);
int vsnprintf(char *, size_t, const char *, void *List);
unsigned long strtoul(const char *, char **, int);
size_t mbrtowc(wchar_t *, const char *, size_t, void *);
size_t wcsnrtombs(char *, const wchar_t **, size_t, size_t, void *);
}

namespace {
template <typename Char> bool isOneOf(Char Letter, const char *Letters) {
  while (*Letters && Char(*Letters) != Letter)
    ++Letters;
  return *Letters != 0;
}

/// One %-directive of a format.
template <typename Char> struct Conversion {
  explicit Conversion(const Char *Percent) : Start(Percent + 1) {
    Word Number = 0;
    for (End = Start; isOneOf(*End, "0123456789"); ++End)
      Number = 10 * Number + (*End - '0');
    if (*End == '$') {
      Position = Number;
      Start = End + 1;
    }
    for (End = Start; isOneOf(*End, "*'I0123456789"); ++End)
      Assigns &= *End != '*';
    Modifier = End;
    while (isOneOf(*End, "hlLqjzt"))
      ++End;
    Letter = *End;
    End += *End != 0;
    if (Letter == '[') {
      End += *End == '^';
      End += *End == ']';
      while (*End && *End++ != ']')
        continue;
    }
    Assigns &= Letter != '%' && Letter != 0;
  }

  bool storesText() const { return isOneOf(Letter, "cs[CS"); }
  bool storesWide() const { return *Modifier == 'l' || isOneOf(Letter, "CS"); }

  Word bytesOfNumber(Word LongDoubleBytes) const {
    bool IsDoubled = Modifier[0] == Modifier[1];
    bool IsLongest =
        isOneOf(*Modifier, "Lqj") || (*Modifier == 'l' && IsDoubled);
    bool IsLong = isOneOf(*Modifier, "lzt");
    if (isOneOf(Letter, "aefgAEFG"))
      return IsLongest ? LongDoubleBytes : IsLong ? 8 : 4;
    return IsLongest                 ? 8
           : IsLong || Letter == 'p' ? sizeof(Word)
           : *Modifier == 'h'        ? 2 - IsDoubled
                                     : 4;
  }

  /// Start follows the position, if there is one.
  const Char *Start, *Modifier, *End;
  Word Position = 0;
  Char Letter;
  bool Assigns = true;
};

int scan(const char *Input, const char *Format, int *From, int *To) {
  return __isoc99_sscanf(Input, Format, From, To);
}
int scan(const wchar_t *Input, const wchar_t *Format, int *From, int *To) {
  return __isoc99_swscanf(Input, Format, From, To);
}

/// How many characters of the other width a stretch of input becomes.
Word converted(const char *Input, Word Length) {
  uint64_t State = 0;
  constexpr Word Invalid = -1, Incomplete = -2;
  Word Count = 0;
  for (Word At = 0; At < Length; ++At) {
    Word Taken = mbrtowc(nullptr, Input + At, 1, &State);
    if (Taken == Invalid)
      return Invalid;
    Count += Taken != Incomplete;
  }
  return Count;
}
Word converted(const wchar_t *Input, Word Length) {
  uint64_t State = 0;
  return wcsnrtombs(nullptr, &Input, Length, 0, &State);
}

template <typename Char> class Scanner {
public:
  Scanner(Thread &T, const Char *Input, const Char *Format)
      : T(T), Input(Input), Format(Format) {}
  Scanner(const Scanner &) = delete;
  ~Scanner() {
    if (Trial != Short)
      unmapArray(Trial, Room);
  }

  void logTargets(void *const *Targets, Word Count, Word LongDoubleBytes) {
    Word Next = 0;
    for (const Char *At = Format; *At && T.Unwinding == Cause::None;) {
      if (*At != '%') {
        Trial[Used++] = *At++;
        continue;
      }
      Conversion<Char> Each(At);
      At = Each.End;
      Word Index = Each.Position ? Each.Position - 1 : Next;
      Next += Each.Assigns;
      if (Each.Assigns && Index < Count && Targets[Index])
        if (Word Bytes = Each.storesText()
                             ? bytesOfText(Each)
                             : Each.bytesOfNumber(LongDoubleBytes))
          __tmlower_will_write(&T, Targets[Index], Bytes);
      addSuppressed(Each);
    }
  }

private:
  void add(const char *Text) {
    while (*Text)
      Trial[Used++] = Char(*Text++);
  }

  void addSuppressed(const Conversion<Char> &Each) {
    add(Each.Assigns ? "%*" : "%");
    Used = text::move(Trial + Used, Each.Start, Each.End - Each.Start) - Trial;
  }

  Word bytesOfText(const Conversion<Char> &Each) {
    Word Before = Used;
    add(isOneOf(Each.Letter, "sS") ? " %n" : "%n");
    addSuppressed(Each);
    add("%n");
    Trial[Used] = 0;
    Used = Before;
    int From = -1, To = -1;
    scan(Input, Trial, &From, &To);
    if (To < 0)
      return 0;
    Word Length = To - From;
    if (Each.storesWide() != (sizeof(Char) > 1))
      Length = converted(Input + From, Length);
    if (Length == ~Word(0)) {
      __tmlower_become_irrevocable(&T, "a scan of text with a bad encoding");
      return 0;
    }
    // glibc ends a string that it has narrowed with two zeros.
    if (!isOneOf(Each.Letter, "cC"))
      Length += sizeof(Char) > 1 && !Each.storesWide() ? 2 : 1;
    return Length * (Each.storesWide() ? sizeof(wchar_t) : 1);
  }

  Thread &T;
  const Char *Input, *Format;
  /// The format so far, with no conversion assigning.
  Char Short[256];
  Word Room = 2 * text::length(Format) + 8, Used = 0;
  Char *Trial =
      Room <= sizeof Short / sizeof *Short ? Short : mapArray<Char>(Room);
};

template <typename Char> Word countTargets(const Char *Format) {
  Word Count = 0;
  while (*Format)
    if (*Format++ == '%') {
      Conversion<Char> Each(Format - 1);
      Format = Each.End;
      Count = Each.Position > Count ? Each.Position
                                    : Count + (Each.Assigns && !Each.Position);
    }
  return Count;
}

template <typename Visitor>
void withCharacters(int IsWide, const void *Text, Visitor Visit) {
  IsWide ? Visit(static_cast<const wchar_t *>(Text))
         : Visit(static_cast<const char *>(Text));
}
} // namespace

extern "C" {
void __tmlower_will_scan(Thread *T, const void *Input, const void *Format,
                         int IsWide, Word LongDoubleBytes, void *const *Targets,
                         Word Count) {
  int OldErrno = *T->Memory.Errno;
  withCharacters(IsWide, Format, [&]<typename Char>(const Char *Typed) {
    Scanner<Char>(*T, static_cast<const Char *>(Input), Typed)
        .logTargets(Targets, Count, LongDoubleBytes);
  });
  *T->Memory.Errno = OldErrno;
}

/// One runtime serves every target, and so cannot walk a va_list. The C library
/// can, and prints the pointers for us.
void __tmlower_will_scan_list(Thread *T, const void *Input, const void *Format,
                              int IsWide, Word LongDoubleBytes, void *List) {
  constexpr Word MostTargets = 64;
  Word Count = 0;
  withCharacters(IsWide, Format,
                 [&](auto *Typed) { Count = countTargets(Typed); });
  if (Count > MostTargets)
    return __tmlower_become_irrevocable(T, "a vsscanf of over 64 values");
  char Pattern[4 * MostTargets + 1], Printed[17 * MostTargets + 1];
  char *At = Pattern;
  for (Word I = 0; I < Count; ++I)
    At = text::move(At, "%lx ", 4);
  *At = 0;
  vsnprintf(At = Printed, sizeof Printed, Pattern, List);
  void *Targets[MostTargets];
  for (Word I = 0; I < Count; ++I)
    Targets[I] = reinterpret_cast<void *>(strtoul(At, &At, 16));
  __tmlower_will_scan(T, Input, Format, IsWide, LongDoubleBytes, Targets,
                      Count);
}
}
