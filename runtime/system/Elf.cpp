#include "runtime/system/Elf.h"

using namespace tmlower;
using namespace tmlower::runtime;

namespace {
struct FileHeader {
  char Identity[24];
  Word Entry, Segments, Sections;
  uint32_t Flags;
  uint16_t Sizes[4], NumSections;
};

struct Section {
  enum { Symbols = 2 };

  uint32_t Name, Type;
  Word Flags, Address, Offset, Size;
  uint32_t Link, Info;
  Word Alignment, EntrySize;
};

struct DynamicEntry {
  enum : Word { Hash = 4, Names = 5, Symbols = 6, GnuHash = 0x6FFFFEF5 };

  Word Tag, Value;
};
} // namespace

[[gnu::cold]] SymbolTable runtime::symbolsInFile(const char *Bytes, Word Size,
                                                 const LoadedObject &Object) {
  auto Fits = [=](Word Offset, Word Length) {
    return Offset <= Size && Length <= Size - Offset;
  };
  const auto &Header = *reinterpret_cast<const FileHeader *>(Bytes);
  if (!Fits(0, sizeof Header) ||
      !Fits(Header.Segments, Object.NumSegments * sizeof *Object.Segments) ||
      !Fits(Header.Sections, Header.NumSections * sizeof(Section)))
    return {};
  const auto *Written =
      reinterpret_cast<const LoadedObject::Segment *>(Bytes + Header.Segments);
  for (const LoadedObject::Segment &Each : Object)
    if (Each.Size != Written++->Size)
      return {};
  const auto *Sections =
      reinterpret_cast<const Section *>(Bytes + Header.Sections);
  for (Word Index = 0; Index < Header.NumSections; ++Index)
    if (const Section &Table = Sections[Index];
        Table.Type == Section::Symbols && Fits(Table.Offset, Table.Size) &&
        Table.Link < Header.NumSections &&
        Fits(Sections[Table.Link].Offset, Sections[Table.Link].Size))
      return {reinterpret_cast<const Symbol *>(Bytes + Table.Offset),
              Table.Size / sizeof(Symbol), Bytes + Sections[Table.Link].Offset};
  return {};
}

/// The last chain of a GNU hash table ends with the last symbol.
static Word countHashed(const uint32_t *Table) {
  uint32_t NumBuckets = Table[0], FirstHashed = Table[1], Last = 0;
  const uint32_t *Buckets = Table + 4 + Table[2] * (sizeof(Word) / 4);
  for (uint32_t At = 0; At < NumBuckets; ++At)
    Last = Buckets[At] > Last ? Buckets[At] : Last;
  if (Last < FirstHashed)
    return FirstHashed;
  while (Buckets[NumBuckets + Last - FirstHashed] % 2 == 0)
    ++Last;
  return Last + 1;
}

[[gnu::cold, gnu::noinline]] SymbolTable
runtime::exportedSymbols(const LoadedObject &Object) {
  SymbolTable Found{};
  for (const LoadedObject::Segment &Each : Object)
    for (auto *Entry =
             reinterpret_cast<const DynamicEntry *>(Object.Base + Each.Address);
         Each.Type == Each.Dynamic && Entry->Tag; ++Entry) {
      // Some loaders relocate these addresses, and some do not.
      Word Address =
          Entry->Value + (Entry->Value < Object.Base ? Object.Base : 0);
      if (Entry->Tag == DynamicEntry::Symbols)
        Found.Items = reinterpret_cast<const Symbol *>(Address);
      else if (Entry->Tag == DynamicEntry::Names)
        Found.Names = reinterpret_cast<const char *>(Address);
      else if (Entry->Tag == DynamicEntry::GnuHash)
        Found.Count = countHashed(reinterpret_cast<const uint32_t *>(Address));
      else if (Entry->Tag == DynamicEntry::Hash && !Found.Count)
        Found.Count = reinterpret_cast<const uint32_t *>(Address)[1];
    }
  return Found;
}
