// Each function of the C library that writes is undone by a cancel, and does in
// a block what it does outside one.
// RUN: each-level %t %{cc} %s -lm
// RUN: with-restarts 1 %t
// RUN: %{cc} -O1 -D_FORTIFY_SOURCE=2 %s -lm -o %t.fortified && %t.fortified
// RUN: %{cc} -fsanitize=address %s -lm -o %t.asan && %t.asan
// RUN: %{cc} --target=aarch64-linux-gnu -static %s -lm -o %t.arm && qemu-aarch64 %t.arm
// RUN: %{cc} --target=powerpc64le-linux-gnu -static %s -lm -o %t.power && qemu-ppc64le %t.power
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <complex.h>
#include <errno.h>
#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

static struct State {
  char Text[40], Out[40], *End, Byte;
  wchar_t Wide[20], WideOut[20], *WideEnd;
  const char *From;
  const wchar_t *WideFrom;
  mbstate_t Shift;
  char16_t Unit;
  short Short;
  int Int, Sign, Errno, Pairs[300][2];
  unsigned Seed;
  long Long;
  float Float;
  double Double, Other;
  long double Longest, Result;
  time_t Time;
  struct timespec Precise;
  struct timeval Coarse;
  struct tm Calendar;
} S, Before, Plain;

static void reset(void) {
  memset(&S, 0x55, sizeof S);
  strcpy(S.Text, "12.5 apples,7 p\xc3\xa9"
                 "ars");
  wcscpy(S.Wide, L"34.5 p\xe9"
                 "ars,9");
  S.From = S.Text, S.WideFrom = S.Wide;
  memset(&S.Shift, 0, sizeof S.Shift);
  S.Longest = S.Result = 0;
  S.Time = 1000000000;
  S.Calendar = (struct tm){.tm_year = 99, .tm_mday = 45};
  for (int At = 0; At < 300; ++At)
    S.Pairs[At][0] = At * 7 % 11, S.Pairs[At][1] = At;
  signgam = 0, errno = EBUSY;
}

static void capture(struct State *Into) {
  S.Errno = errno, S.Sign = signgam;
  memcpy(Into, &S, sizeof S);
}

static void expect(const struct State *Wanted, const char *What, int Line) {
  static struct State Now;
  capture(&Now);
  // The padding of a long double is not part of its value.
  if (Now.Result == Wanted->Result && Now.Longest == Wanted->Longest &&
      !memcmp(&Now, Wanted, (char *)&Now.Longest - (char *)&Now) &&
      !memcmp(&Now.Time, &Wanted->Time, (char *)(&Now + 1) - (char *)&Now.Time))
    return;
  printf("line %d: wrong after a %s\n", Line, What);
  exit(1);
}

static void run(void (*Step)(void), int Cancels) {
  reset();
  __transaction_atomic {
    Step();
    if (Cancels)
      __transaction_cancel;
  }
}

static void check(void (*Step)(void), int Repeats, int Line) {
  reset(), capture(&Before);
  run(Step, 1), expect(&Before, "cancel", Line);
  reset(), Step(), capture(&Plain);
  if (run(Step, 0), Repeats)
    expect(&Plain, "commit", Line);
}

#define JOIN(A, B) A##B
#define CASE_AT(Line, Repeats, ...)                                      \
  __attribute__((transaction_safe)) static void JOIN(step, Line)(void) { \
    S.Result = (__VA_ARGS__);                                            \
  }                                                                      \
  __attribute__((constructor)) static void JOIN(check, Line)(void) {     \
    check(JOIN(step, Line), Repeats, Line);                              \
  }
#define CASE(...) CASE_AT(__LINE__, 1, __VA_ARGS__)
#define CLOCK(...) CASE_AT(__LINE__, 0, __VA_ARGS__)

__attribute__((constructor(200))) static void useUtf8(void) { setlocale(LC_ALL, "C.UTF-8"); }

#define WITH_LIST(Name, Char, Call)          \
  static int Name(const Char *Format, ...) { \
    va_list List;                            \
    va_start(List, Format);                  \
    int Result = Call;                       \
    va_end(List);                            \
    return Result;                           \
  }
WITH_LIST(print, char, vsprintf(S.Out, Format, List))
WITH_LIST(scan, char, vsscanf(S.Text, Format, List))
WITH_LIST(printWide, wchar_t, vswprintf(S.WideOut, 20, Format, List))
WITH_LIST(scanWide, wchar_t, vswscanf(S.Wide, Format, List))

static int allocateAndPrint(void) {
  char *Made;
  int Length = asprintf(&Made, "%s!", S.Text);
  strcpy(S.Out, Made);
  free(reallocarray(Made, 3, 50));
  return Length;
}
static int byFirst(const void *A, const void *B) { return *(const int *)A - *(const int *)B; }
static int scaled(const void *A, const void *B, void *By) { return byFirst(A, B) * *(int *)By; }

CASE(sprintf(S.Out, "%d %.1Lf %.4s", S.Short, 2.5L, S.Text))
CASE(print("%d %g", 7, 0.5))
CASE(allocateAndPrint())
CASE(sscanf(S.Text, "%lf %[^,],%hhd%n %ls", &S.Double, S.Out, &S.Byte, &S.Int, S.WideOut))
CASE(sscanf(S.Text, "%2$Lf %*s %1$3c", S.Out, &S.Longest))
CASE(sscanf("1% ]x 3 4", "%hd%% %[]x] %f %ld %s", &S.Short, S.Out, &S.Float, &S.Long, S.Text))
CASE(scan("%d.%ld %s", &S.Int, &S.Long, S.Out))
CASE(strtold(S.Text, &S.End) + strtoimax("99999999999999999999", 0, 10))
CASE(strfromd(S.Out, 40, "%.3f", 2.5) + rand_r(&S.Seed) + div(S.Short, 3).rem)
CASE(qsort(S.Pairs, 300, sizeof *S.Pairs, byFirst), 0)
CASE(qsort_r(S.Pairs, 50, sizeof *S.Pairs, scaled, &(int){-1}), 0)

CASE(strtok_r(S.Text, " ,", &S.End), strtok_r(0, " ,", &S.End) - S.Text)
CASE(strtok_r(S.Text + 14, " ", &S.End), !strtok_r(0, " ", &S.End))
CASE(S.End = S.Text, strsep(&S.End, ","), strsep(&S.End, ",") - S.Text)
CASE((char *)memccpy(S.Out, S.Text, ',', 30) - stpncpy(S.Out + 30, "ab", 5))
CASE(explicit_bzero(S.Out, 9), bcopy(S.Text, S.Text + 1, 5), 0)
CASE(strlen(strerror_r(12345, S.Out, 40)) + strlen(strerror(EDOM)))

CASE(wcscat(wcscpy(S.WideOut, S.Wide + 8), L"ab"), wcslen(wcsncat(S.WideOut, S.Wide, 2)))
CASE(wmemmove(S.Wide + 1, S.Wide, 4), wmemset(S.WideOut, L'x', 3), wcpncpy(S.WideOut + 5, L"a", 4) - S.WideOut)
CASE((wcscmp(S.Wide, L"34") > 0) + 2 * (wmemcmp(S.Wide, L"35", 2) < 0) + iswalpha(S.Wide[6]) + towupper(S.Wide[6]))
CASE(wcstok(S.Wide, L" ,", &S.WideEnd), wcstok(0, L" ,", &S.WideEnd) - S.Wide)
CASE(wcstod(S.Wide, &S.WideEnd) + wcsxfrm(S.WideOut, S.Wide, 20))
CASE(swprintf(S.WideOut, 20, L"%d %ls", 5, S.Wide) + printWide(L"%c", 'x'))
CASE(swscanf(S.Wide, L"%f %l[^,]", &S.Float, S.WideOut))
CASE(scanWide(L"%f %s", &S.Float, S.Out))
CASE(mbstowcs(S.WideOut, S.Text, 20) + wcstombs(S.Out, S.Wide, 40))
CASE(mbsrtowcs(S.WideOut, &S.From, 5, &S.Shift) + wcsrtombs(S.Out, &S.WideFrom, 40, &S.Shift))
CASE(mbrtowc(S.WideOut, S.Text + 15, 1, &S.Shift) + mbtowc(S.Wide, S.Text + 15, 2))
CASE(mbrtoc16(&S.Unit, S.Text + 15, 2, &S.Shift) + c16rtomb(S.Out, 0xD83D, &S.Shift))
CASE(wcrtomb(S.Out, 0x20AC, &S.Shift) + wctomb(S.Out + 9, L'a') + c32rtomb(S.Out + 20, 0xD800, &S.Shift))

CASE(frexp(S.Short, &S.Int) + modf(S.Short / 4., &S.Double) + modfl(S.Short / 4., &S.Longest))
CASE(sincos(S.Short, &S.Double, &S.Other), remquof(S.Short, 7, &S.Int) + modff(S.Short / 4.f, &S.Float))
CASE(lgamma(-.5 / S.Short) + lgamma_r(S.Short, &S.Int) + j1(S.Short) + creal(cpow(S.Short, I)))

CASE(inet_pton(AF_INET6, "::1", S.Text) + !inet_ntop(AF_INET6, S.Text, S.Out, 40) + inet_pton(AF_INET, "1.2.3.4", &S.Int))
CASE(gmtime_r(&S.Time, &S.Calendar), strftime(S.Out, 40, "%F %T", &S.Calendar))
CASE(mktime(&S.Calendar) + wcsftime(S.WideOut, 20, L"%F", &S.Calendar) + !asctime_r(&S.Calendar, S.Out))
CASE(*strptime("2001-02-03x", "%F", &S.Calendar) + *localeconv()->decimal_point)
CLOCK(time(&S.Time) + clock_gettime(CLOCK_MONOTONIC, &S.Precise) + gettimeofday(&S.Coarse, 0) + clock())
CLOCK(timespec_get(&S.Precise, TIME_UTC))

int main(void) { return 0; }
