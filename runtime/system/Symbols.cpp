#include "runtime/system/Symbols.h"
#include "runtime/system/Elf.h"
#include "runtime/system/Print.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" void free(void *);

/// An entry with no object is free for another file.
struct runtime::SymbolFile {
  SymbolFile *Next;
  const LoadedObject::Segment *Object;
  Word Bytes, Size;
};

static bool isProgram(const LoadedObject &Object) {
  return !Object.Name || !*Object.Name;
}

[[gnu::cold, gnu::noinline]] void SymbolFiles::add(const LoadedObject &Object) {
  constexpr Word FromEnd = 2, Readable = 1, Private = 2;
  remove(Object);
  long File = openToRead(isProgram(Object) ? "/proc/self/exe" : Object.Name);
  if (isError(File))
    return;
  Word Size = callKernel(SystemCall::Lseek, File, 0, FromEnd);
  long Bytes = callKernel(SystemCall::Mmap, 0, Size, Readable, Private, File);
  callKernel(SystemCall::Close, File);
  if (isError(Bytes))
    return;
  SymbolFile *Own = First.load(Relaxed);
  while (Own && Own->Object)
    Own = Own->Next;
  if (!Own) {
    Own = mapArray<SymbolFile>(1);
    Own->Next = First.load(Relaxed);
    First.store(Own, Release);
  }
  *Own = {Own->Next, Object.Segments, Word(Bytes), Size};
}

[[gnu::cold, gnu::noinline]] void
SymbolFiles::remove(const LoadedObject &Object) {
  for (SymbolFile *Each = First.load(Relaxed); Each; Each = Each->Next)
    if (Each->Object && Each->Object == Object.Segments) {
      Each->Object = nullptr;
      callKernel(SystemCall::Munmap, Each->Bytes, Each->Size);
    }
}

namespace {
struct Name {
  char Text[sizeof(SymbolName)];
  Word Start;
};
} // namespace

[[gnu::cold, gnu::noinline]] static Name
nameIn(const SymbolFiles &Files, const LoadedObject &Holder, Word Offset) {
  SymbolTable Tables[2] = {exportedSymbols(Holder), {}};
  for (SymbolFile *Each = Files.First.load(Acquire); Each; Each = Each->Next)
    if (Each->Object && Each->Object == Holder.Segments)
      Tables[1] = symbolsInFile(reinterpret_cast<const char *>(Each->Bytes),
                                Each->Size, Holder);
  Name Found{};
  const char *Best = "";
  // Of a library's aliases, the shortest is taken for the public one.
  for (const SymbolTable &Table : Tables)
    for (const Symbol &Each : Table)
      if (const char *Text = Table.Names + Each.Name;
          Each.holds(Offset) &&
          (!*Best || __builtin_strlen(Text) < __builtin_strlen(Best))) {
        Best = Text;
        Found.Start = Each.Value;
      }
  char *Readable = __cxa_demangle && strncmp(Best, "_Z", 2) == 0
                       ? __cxa_demangle(Best, nullptr, nullptr, nullptr)
                       : nullptr;
  snprintf(Found.Text, sizeof Found.Text, "%s", Readable ? Readable : Best);
  if (Readable)
    free(Readable);
  return Found;
}

[[gnu::cold]] void SymbolFiles::printFunction(void *Address) const {
  LoadedObject Holder = objectHolding(Address);
  Word Offset = Word(Address) - Holder.Base;
  if (Name Found = nameIn(*this, Holder, Offset); Found.Text[0])
    print(StandardError, "'%s'", Found.Text);
  else
    print(StandardError, "the function at %#lx in %s",
          static_cast<unsigned long>(Offset),
          isProgram(Holder) ? "the program" : Holder.Name);
}

[[gnu::cold]] SymbolName SymbolFiles::nameOfData(Word Address) const {
  LoadedObject Holder = objectHolding(reinterpret_cast<void *>(Address));
  Word Offset = Address - Holder.Base;
  Name Found = Holder.Segments ? nameIn(*this, Holder, Offset) : Name{};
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

[[gnu::cold, gnu::noinline]] bool runtime::isStub(void *Address) {
  LoadedObject Holder = objectHolding(Address);
  // A stub's symbol stays undefined.
  for (const Symbol &Each : exportedSymbols(Holder))
    if (Each.Section == 0 && Each.Value &&
        Each.Value == Word(Address) - Holder.Base)
      return true;
  return false;
}
