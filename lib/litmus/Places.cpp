// Reads the types, places and values that states are written with.
#include "litmus/CTypes.h"
#include "litmus/States.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

std::optional<IntType> litmus::parseType(Cursor &In) {
  std::optional<IntType> Type;
  for (StringRef Word; !(Word = In.peekWord()).empty(); In.skip(Word.size())) {
    IntType Now = Type.value_or(isa::S32);
    if (uint8_t Bytes = llvm::StringSwitch<uint8_t>(Word)
                            .Case("char", 1)
                            .Case("_Bool", 1)
                            .Case("short", 2)
                            .Case("long", 8)
                            .Case("__int128", 16)
                            .Default(0))
      Type = {Bytes, Now.Signed && Word != "_Bool"};
    else if (Word == "unsigned")
      Type = Now.asUnsigned();
    else if (llvm::is_contained<StringRef>(
                 {"int", "signed", "void", "const", "volatile", "_Atomic"},
                 Word))
      Type = Now;
    else if (std::optional<IntType> Named = standardType(Word))
      Type = Named;
    else
      break;
  }
  while (Type && In.accept("*"))
    Type = isa::U64;
  return Type;
}

static int parseRegister(const Test &Result, Thread &Owner, Cursor &In) {
  Cursor Start = In;
  std::string Text = In.accept("%") ? "%" : "";
  Text += In.word("a register");
  if (Result.Syntax) {
    std::string Name = Result.Syntax->RegisterName(Text);
    if (Name.empty())
      Start.fail("'" + Text + "' is not a register of " +
                 Result.Language->Name);
    return Owner.registerNamed(Name);
  }
  std::vector<std::string> Variables;
  for (const isa::Register &Each : Owner.Registers)
    if (Each.Name[0] != '.')
      Variables.push_back(Each.Name);
  if (!llvm::is_contained(Variables, Text))
    Start.fail(unknownName("variable", Text, Variables));
  return Owner.registerNamed(Text);
}

Place litmus::parsePlace(Test &Result, Cursor &In) {
  Cursor Start = In;
  bool Bracketed = In.accept("[");
  std::string Name = In.word("a register or a location");
  if (Bracketed)
    In.expect("]");
  if (Bracketed || !In.accept(":")) {
    if (llvm::isDigit(Name[0]))
      Start.fail("expected a register or a location");
    return {-1, int(Result.locationNamed(Name, Start.offset()))};
  }
  unsigned Number;
  if (StringRef(Name).ltrim('P').getAsInteger(10, Number) ||
      Number >= Result.Threads.size())
    Start.fail("there is no thread '" + Name + "'");
  return {int(Number), parseRegister(Result, Result.Threads[Number], In)};
}

unsigned litmus::parseIndex(const Location &Array, Cursor &In) {
  Cursor Start = In;
  In.expect("[");
  std::optional<Int> Index = In.number();
  if (!Array.IsArray)
    Start.fail("'" + Array.Name + "' has not been declared as an array");
  if (!Index || *Index < 0 || *Index >= Int(Array.Initial.size()))
    Start.fail("expected an index below " +
               std::to_string(Array.Initial.size()));
  In.expect("]");
  return *Index;
}

Value litmus::parseValue(Test &Result, Cursor &In) {
  if (std::optional<Int> Number = In.number())
    return *Number;
  In.accept("&");
  Cursor Start = In;
  std::string Name = In.word("a number or a location");
  if (Name == "NOP" || In.rest().starts_with(":"))
    Start.fail("'" + Name +
               "' needs instruction fetch or addresses of code, "
               "which tmcheck does not model");
  if (Result.Language->isSource() &&
      (Name == "true" || Name == "false" || Name == "NULL"))
    return Name == "true";
  Value Address = Value::address(Result.locationNamed(Name, Start.offset()));
  const Location &Named = Result.Locations[Address.Base];
  if (In.rest().starts_with("["))
    Address.Number = parseIndex(Named, In) * Named.Type.Bytes;
  else if (In.accept("+") || In.rest().starts_with("-"))
    Address.Number = isa::S32.wrap(In.number().value_or(0));
  return Address;
}

std::vector<Value> litmus::parseValues(Test &Result, Cursor &In,
                                       const Place &Array) {
  Cursor Start = In;
  In.expect("{");
  std::vector<Value> Values;
  do
    Values.push_back(parseValue(Result, In));
  while (In.accept(","));
  In.expect("}");
  if (size_t Length = Result.Locations[Array.Index].Initial.size();
      Values.size() != Length)
    Start.fail("expected " + std::to_string(Length) + " values");
  return Values;
}
