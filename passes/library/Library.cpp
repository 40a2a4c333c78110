#include "passes/library/Library.h"

#include "passes/link/RuntimeBitcode.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/Module.h"

using namespace tmlower;
using namespace llvm;

ArrayRef<LibraryFunction> tmlower::libraryFunctions() {
  using enum ArgumentRange::Unit;
#define FUNCTION(Written, Effect, ...)                                         \
  {.Name = Written, .What = LibraryFunction::Effect, __VA_ARGS__},
#define MATH_WITH(Name, Ending, ...)                                           \
  FUNCTION(Name Ending, Nothing, __VA_ARGS__)                                  \
  FUNCTION(Name "f" Ending, Nothing, __VA_ARGS__)                              \
  FUNCTION(Name "l" Ending, Nothing, __VA_ARGS__)                              \
  FUNCTION(Name "f128" Ending, Nothing, __VA_ARGS__)
#define MATH(Name) MATH_WITH(Name, "", .SetsErrno = true, .IsMath = true)
#define RECENT_MATH(Name)                                                      \
  MATH_WITH(Name, "", .SetsErrno = true, .IsMath = true, .IsRecent = true)
#define EXCEPTION(Name)                                                        \
  FUNCTION("std::" Name "::" Name, Reads, .Writes = {{0, Words}})              \
  FUNCTION("std::" Name "::~" Name, DestroysNothing, .Class = Name)
#define OWNER(Scope, Name, Size, ...)                                          \
  FUNCTION(Scope Name "::" Name, ConstructsOwner,                              \
           .Writes = {{0, Words, Size}}, __VA_ARGS__)                          \
  FUNCTION(Scope Name "::~" Name, DestroysOwner, __VA_ARGS__)
#define EXCEPTION_WITH_MESSAGE(Name, Base, Size)                               \
  OWNER("std::", Name, Size, .Class = Name, .Owner = Base, .Handle = 1)
#define SECTION(Title)
  static constexpr LibraryFunction Table[] = {
#include "passes/library/LibraryFunctions.def"
  };
  return Table;
}

/// \p Name, without what only tells one version of a library from another.
static std::string withoutVersions(StringRef Name) {
  std::string Plain;
  while (!Name.empty())
    if (Name.starts_with("[abi:")) {
      Name = Name.split(']').second;
    } else if (!StringRef(Plain).ends_with("::") ||
               !(Name.consume_front("__1::") || Name.consume_front("_V2::") ||
                 Name.consume_front("__cxx11::"))) {
      Plain += Name.front();
      Name = Name.drop_front();
    }
  return Plain;
}

/// Empty for a C++ function that cannot be the library's.
static std::string qualifiedName(StringRef Symbol) {
  std::string Text = Symbol.str();
  if (!Symbol.consume_front("_Z"))
    return Text;
  ItaniumPartialDemangler Parts;
  if (none_of(ArrayRef<StringRef>{"St", "NSt", "NKSt", "n", "d"},
              [&](StringRef Start) { return Symbol.starts_with(Start); }) ||
      Parts.partialDemangle(Text.c_str()) || !Parts.isFunction())
    return "";
  std::unique_ptr<char, decltype(&std::free)> Name(
      Parts.getFunctionName(nullptr, nullptr), std::free);
  return withoutVersions(Name.get());
}

static bool matches(StringRef Pattern, StringRef Name) {
  auto [Start, End] = Pattern.split('*');
  return Name.consume_front(Start) && Name.ends_with(End) &&
         (Start.contains('<') || !Name.contains('<'));
}

namespace {
/// An exact name comes before a pattern.
class Index {
public:
  Index() {
    for (const LibraryFunction &Each : libraryFunctions())
      if (Each.Name.contains('*'))
        Patterns.push_back(&Each);
      else
        Exact[Each.Name] = &Each;
  }

  const LibraryFunction *find(StringRef Name) const {
    auto Match = find_if(Patterns,
                         [&](auto *Each) { return matches(Each->Name, Name); });
    const LibraryFunction *Found = Exact.lookup(Name);
    return Found || Match == Patterns.end() ? Found : *Match;
  }

private:
  StringMap<const LibraryFunction *> Exact;
  std::vector<const LibraryFunction *> Patterns;
};
} // namespace

static StringSet<> symbolsWithStandIns(bool Is64Bit) {
  LLVMContext Context;
  std::unique_ptr<Module> Runtime = cantFail(getLazyBitcodeModule(
      {runtimeBitcode(Is64Bit, true), "runtime"}, Context));
  StringSet<> Symbols;
  for (const Function &F : *Runtime)
    if (StringRef Name = F.getName();
        Name.consume_front(DirectPrefix) || Name.consume_front(SourcePrefix))
      Symbols.insert(Name);
  return Symbols;
}

SmallVector<std::string, 0> tmlower::usualNames(StringRef Symbol) {
  constexpr std::pair<StringRef, StringRef> Changes[] = {
      {"_to_ieee128", ""}, {"ieee128", "ld"}, {"ieee128", "l"},
      {"ieee128", ""},     {"_time64", ""},   {"64", ""}};
  SmallVector<std::string, 0> Names;
  if (!Symbol.consume_front("__") ||
      !(Symbol.contains("ieee128") || Symbol.contains("time")))
    return Names;
  for (auto [Mark, Usual] : Changes)
    if (auto [Start, End] = Symbol.split(Mark); Start != Symbol)
      Names.append(
          {(Start + Usual + End).str(), ("__" + Start + Usual + End).str()});
  return Names;
}

const LibraryFunction *tmlower::findLibraryFunction(StringRef Symbol,
                                                    bool Is64Bit) {
  static const StringSet<> WithStandIns[] = {symbolsWithStandIns(false),
                                             symbolsWithStandIns(true)};
  static const Index ByName;
  // A name given by asm("...") may start so.
  Symbol.consume_front("\1");
  const LibraryFunction *Entry = ByName.find(qualifiedName(Symbol));
  for (const std::string &Each : usualNames(Symbol))
    Entry = Entry ? Entry : ByName.find(Each);
  // The strings of libstdc++'s old ABI have another layout.
  if (!Entry || !Symbol.contains(Entry->Mentions) ||
      (Entry->What == LibraryFunction::MakesString && !isOfLibcxx(Symbol) &&
       !Symbol.contains("cxx11")))
    return nullptr;
  // A program may add overloads of its own, as of operator new.
  return !Entry->hasStandIn() || !Entry->Replacement.empty() ||
                 WithStandIns[Is64Bit].contains(Symbol)
             ? Entry
             : nullptr;
}

bool tmlower::destroysShared(StringRef Name) {
  return (Name.contains("_Sp_counted_") &&
          (Name.contains("_M_dispose") || Name.contains("_M_destroy"))) ||
         Name.contains("__on_zero_shared");
}

bool tmlower::isOfLibcxx(StringRef Symbol) {
  return Symbol.starts_with("_ZNSt3__1") || Symbol.starts_with("_ZNKSt3__1");
}

std::string tmlower::memberSymbol(StringRef Start, StringRef Class,
                                  StringRef End, bool InLibcxx) {
  return (Start + (InLibcxx ? "St3__1" : "St") + Twine(Class.size()) + Class +
          End)
      .str();
}
