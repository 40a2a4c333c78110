#include "passes/Library.h"

#include "passes/RuntimeBitcode.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/Module.h"

using namespace tmlower;
using namespace llvm;

ArrayRef<LibraryFunction> tmlower::libraryFunctions() {
#define FUNCTION(Written, Effect, ...)                                         \
  {.Name = Written, .What = LibraryFunction::Effect, __VA_ARGS__},
#define PRECISION(Name)                                                        \
  FUNCTION(Name, Nothing, .SetsErrno = true, .IsMath = true)
#define MATH(Name)                                                             \
  PRECISION(Name)                                                              \
  PRECISION(Name "f")                                                          \
  PRECISION(Name "l") PRECISION(Name "f128") PRECISION("__" Name "ieee128")
#define EXCEPTION(Name)                                                        \
  FUNCTION("std::" Name "::" Name, WritesObject, .Words = 1)                   \
  FUNCTION("std::" Name "::~" Name, DestroysNothing, .Class = Name)
#define EXCEPTION_WITH_MESSAGE(Name, Base)                                     \
  FUNCTION("std::" Name "::" Name, ConstructsMessage, .Words = 2,              \
           .MessageClass = Base)                                               \
  FUNCTION("std::" Name "::~" Name, DestroysMessage, .Class = Name,            \
           .MessageClass = Base)
  static constexpr LibraryFunction Table[] = {
#include "passes/LibraryFunctions.def"
  };
  return Table;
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
  return StringRef(Name.get()).contains('<') ? "" : Name.get();
}

static bool matches(StringRef Pattern, StringRef Name) {
  if (!Pattern.contains('*'))
    return Pattern == Name;
  auto [Start, End] = Pattern.split('*');
  return Name.consume_front(Start) && Name.ends_with(End);
}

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

const LibraryFunction *tmlower::findLibraryFunction(StringRef Symbol,
                                                    bool Is64Bit) {
  static const StringSet<> WithStandIns[] = {symbolsWithStandIns(false),
                                             symbolsWithStandIns(true)};
  // A name given by asm("...") may start so.
  Symbol.consume_front("\1");
  std::string Name = qualifiedName(Symbol);
  if (Name.empty())
    return nullptr;
  for (const LibraryFunction &Each : libraryFunctions())
    if (matches(Each.Name, Name))
      // A program may add overloads of its own, as of operator new.
      return !Each.hasStandIn() || WithStandIns[Is64Bit].contains(Symbol)
                 ? &Each
                 : nullptr;
  return nullptr;
}

std::string tmlower::memberSymbol(StringRef Start, StringRef Class,
                                  StringRef End) {
  return (Start + "St" + Twine(Class.size()) + Class + End).str();
}
