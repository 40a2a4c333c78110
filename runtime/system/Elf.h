// Finds the symbols of an ELF object, in its file or in memory.
#pragma once

#include "runtime/system/LoadedObject.h"

namespace tmlower::runtime {

struct Symbol {
  bool holds(Word Offset) const {
    enum { Data = 1, Function = 2 };
    return Info % 16 == Function ? Offset == Value
                                 : Info % 16 == Data && Offset - Value < Size;
  }

  uint32_t Name;
#if __SIZEOF_POINTER__ == 8
  uint8_t Info, Other;
  uint16_t Section;
  Word Value, Size;
#else
  Word Value, Size;
  uint8_t Info, Other;
  uint16_t Section;
#endif
};

struct SymbolTable {
  const Symbol *begin() const { return Items; }
  const Symbol *end() const { return Items + Count; }

  const Symbol *Items;
  Word Count;
  const char *Names;
};

/// The full table of a mapped file. It is empty if the file is stripped, or is
/// not the one that \p Object was loaded from.
SymbolTable symbolsInFile(const char *Bytes, Word Size,
                          const LoadedObject &Object);
SymbolTable exportedSymbols(const LoadedObject &Object);

} // namespace tmlower::runtime
