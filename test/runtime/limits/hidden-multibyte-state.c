// The hidden state of a multibyte function that is given no mbstate_t is not undone.
// RUN: %{cc} %s -o %t && env TMLOWER_METHOD=lock %t
#include <locale.h>
#include <wchar.h>

/// Whether the first byte of a character is remembered after a cancel.
int remembers(mbstate_t *State) {
  wchar_t Letter = 0;
  atomic {
    mbrtowc(&Letter, "\xc3", 1, State);
    __transaction_cancel;
  }
  return mbrtowc(&Letter, "\xa9", 1, State) == 1 && Letter == 0xe9;
}

int main(void) {
  static mbstate_t Own;
  return !setlocale(LC_ALL, "C.UTF-8") || remembers(&Own) || !remembers(0);
}
