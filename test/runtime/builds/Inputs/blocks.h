#ifndef BLOCKS_H
#define BLOCKS_H
#include <string.h>
#include <vector>
template <typename T>
void pushUnless(std::vector<T> &Into, char *Log, bool Cancel) {
  atomic {
    Into.push_back(T());
    strcat(Log, "x");
    if (Cancel)
      __transaction_cancel;
  }
}
#endif
