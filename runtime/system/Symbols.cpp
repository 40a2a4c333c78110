#include "runtime/system/Symbols.h"
#include "runtime/system/LoadedObject.h"

using namespace tmlower::runtime;

extern "C" {
void *fopen(const char *, const char *);
int fseek(void *, long, int);
size_t fread(void *, size_t, size_t, void *);
int fclose(void *);
void free(void *);
int snprintf(char *, size_t, const char *, ...);
}

namespace {
struct FileHeader {
  char Identity[24];
  Word Entry, Segments, Sections;
  uint32_t Flags;
  uint16_t Sizes[4], NumSections;
};

struct Section {
  enum { Symbols = 2, DynamicSymbols = 11 };

  uint32_t Name, Type;
  Word Flags, Address, Offset, Size;
  uint32_t Link, Info;
  Word Alignment, EntrySize;
};

struct Symbol {
  bool holds(Word Offset) const {
    enum { Data = 1, Function = 2 };
    return Info % 16 == Function ? Offset == Value
                                 : Info % 16 == Data && Offset - Value < Size;
  }

  uint32_t Name;
#if __SIZEOF_POINTER__ == 8
  uint8_t Info, Others[3];
  Word Value, Size;
#else
  Word Value, Size;
  uint8_t Info, Others[3];
#endif
};

struct Name {
  char Text[511], Terminator;
  Word Start;
};
} // namespace

template <typename T> static bool readAt(void *File, Word Offset, T &Into) {
  return fseek(File, long(Offset), 0) == 0 &&
         fread(&Into, 1, sizeof Into, File) > 0;
}

/// Of a library's aliases, the shortest is taken for the public one.
static void findName(void *File, Word Value, Name &Best) {
  FileHeader Header{};
  readAt(File, 0, Header);
  for (Word Index = 0; Index < Header.NumSections; ++Index) {
    Section Table{}, Names{};
    readAt(File, Header.Sections + Index * sizeof Table, Table);
    if (Table.Type != Section::Symbols && Table.Type != Section::DynamicSymbols)
      continue;
    readAt(File, Header.Sections + Table.Link * sizeof Names, Names);
    Symbol Each;
    for (Word At = 0; At < Table.Size && readAt(File, Table.Offset + At, Each);
         At += sizeof Each)
      if (Name Found{{}, 0, Each.Value};
          Each.holds(Value) &&
          readAt(File, Names.Offset + Each.Name, Found.Text) &&
          (!Best.Text[0] ||
           __builtin_strlen(Found.Text) < __builtin_strlen(Best.Text)))
        Best = Found;
  }
}

[[gnu::cold, gnu::noinline]] static Name nameIn(const LoadedObject &Holder,
                                                Word Offset) {
  Name Found{};
  if (void *File = fopen(
          Holder.Name && *Holder.Name ? Holder.Name : "/proc/self/exe", "rb")) {
    findName(File, Offset, Found);
    fclose(File);
  }
  if (char *Readable =
          __cxa_demangle && strncmp(Found.Text, "_Z", 2) == 0
              ? __cxa_demangle(Found.Text, nullptr, nullptr, nullptr)
              : nullptr) {
    snprintf(Found.Text, sizeof Found.Text, "%s", Readable);
    free(Readable);
  }
  return Found;
}

[[gnu::cold]] void tmlower::runtime::printFunction(void *Address) {
  LoadedObject Holder = objectHolding(Address);
  Word Offset = Word(Address) - Holder.Base;
  if (Name Found = nameIn(Holder, Offset); Found.Text[0])
    dprintf(2, "'%s'", Found.Text);
  else
    dprintf(2, "the function at %#lx in %s", static_cast<unsigned long>(Offset),
            Holder.Name && *Holder.Name ? Holder.Name : "the program");
}

[[gnu::cold]] SymbolName tmlower::runtime::nameOfData(Word Address) {
  LoadedObject Holder = objectHolding(reinterpret_cast<void *>(Address));
  Word Offset = Address - Holder.Base;
  Name Found = Holder.Segments ? nameIn(Holder, Offset) : Name{};
  SymbolName Result;
  if (Found.Text[0])
    snprintf(Result.Text, sizeof Result.Text,
             Offset == Found.Start ? "%.480s" : "%.480s+%lu", Found.Text,
             static_cast<unsigned long>(Offset - Found.Start));
  else
    snprintf(Result.Text, sizeof Result.Text, "%#lx",
             static_cast<unsigned long>(Address));
  return Result;
}
