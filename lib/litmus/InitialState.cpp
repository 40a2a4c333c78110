// Reads the declarations and values in a test's first braces.
#include "litmus/States.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;

static void declareRegister(const Test &Run, isa::Register &Declared,
                            std::optional<IntType> Type,
                            std::optional<Value> Given) {
  // A variable of C keeps the type that its thread gives it.
  if (Type && !Run.Language->isSource()) {
    Declared.Type = *Type;
    Declared.HasOwnType = true;
  }
  Declared.Initial = Given.value_or(Declared.Initial);
}

static std::optional<Value> parseGiven(Test &Result, Cursor &In) {
  return In.accept("=") ? std::optional(parseValue(Result, In)) : std::nullopt;
}

/// A symbolic register with no thread's number belongs to all that use it.
static void parseSymbolic(Test &Result, Cursor &In,
                          std::optional<IntType> Type) {
  std::string Name = "%" + In.word("a symbolic register");
  std::optional<Value> Given = parseGiven(Result, In);
  for (Thread &Each : Result.Threads)
    for (isa::Register &Used : Each.Registers)
      if (Used.Name == Name)
        declareRegister(Result, Used, Type, Given);
}

static void parseLength(Location &Array, Cursor &In) {
  constexpr unsigned MaxBytes = 4096;
  Cursor Start = In;
  std::optional<Int> Length = In.number();
  if (!Length || *Length < 1 || *Length > MaxBytes / Array.Type.Bytes)
    Start.fail("expected a length, within the limit of 4,096 bytes");
  In.expect("]");
  Array.IsArray = true;
  Array.Initial.assign(*Length, 0);
}

static void parseLocation(Test &Result, Cursor &In, Place Where,
                          std::optional<IntType> Type) {
  // Reading a value may add a location, and so move this one.
  auto Declared = [&]() -> Location & { return Result.Locations[Where.Index]; };
  if (Type) {
    Declared().Type = *Type;
    Declared().HasOwnType = true;
    if (In.accept("["))
      parseLength(Declared(), In);
  }
  bool IsElement = In.rest().starts_with("[");
  unsigned Element = IsElement ? parseIndex(Declared(), In) : 0;
  if (Declared().IsArray && !IsElement) {
    if (In.accept("="))
      Declared().Initial = parseValues(Result, In, Where);
  } else if (std::optional<Value> Given = parseGiven(Result, In)) {
    Declared().Initial[Element] = *Given;
  }
}

static void parseDeclaration(Test &Result, Cursor &In) {
  std::optional<IntType> Type = parseType(In);
  if (Result.Syntax && In.accept("%"))
    return parseSymbolic(Result, In, Type);
  if (Cursor After = In; !After.peekWord().empty()) {
    std::string Word = After.word("");
    if (!After.peekWord().empty() || After.accept("*") || After.accept("%"))
      In.fail("the type '" + Word + "' is not supported");
  }
  Place Where = parsePlace(Result, In);
  if (Where.Thread < 0)
    return parseLocation(Result, In, Where, Type);
  std::optional<Value> Given = parseGiven(Result, In);
  declareRegister(Result, Result.Threads[Where.Thread].Registers[Where.Index],
                  Type, Given);
}

void litmus::parseInitialState(Test &Result, Cursor In) {
  while (!In.atEnd()) {
    if (In.accept(";"))
      continue;
    parseDeclaration(Result, In);
    if (!In.atEnd())
      In.expect(";");
  }
  for (Location &Each : Result.Locations)
    for (Value &Element : Each.Initial)
      Element = Each.IsBool       ? Value(Element != 0)
                : Each.HasOwnType ? Element.as(Each.Type)
                                  : Element;
  for (Thread &Owner : Result.Threads)
    for (isa::Register &Each : Owner.Registers) {
      Each.Initial =
          Each.HasOwnType ? Each.Initial.as(Each.Type) : Each.Initial;
      if (!Result.Language->isSource())
        Each.Initial = Each.Initial.as(isa::U64);
    }
}
