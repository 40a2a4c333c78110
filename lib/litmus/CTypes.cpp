#include "litmus/CTypes.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FormatVariadic.h"

#include <bit>

using namespace tmlower;
using namespace tmlower::isa;

static llvm::StringMap<IntType> makeTable() {
  llvm::StringMap<IntType> Table;
  auto Add = [&](const std::string &Name, IntType Type) {
    Table[Name] = Table["atomic_" + Name] = Type;
  };
  for (IntType Type : {S8, S16, S32, S64, U8, U16, U32, U64}) {
    std::string Stem = Type.Signed ? "int" : "uint",
                Bits = std::to_string(Type.bits());
    Add(Stem + Bits + "_t", Type);
    Add(Stem + "_least" + Bits + "_t", Type);
    Add(Stem + "_fast" + Bits + "_t",
        Type.Bytes == 1 ? Type : IntType{8, Type.Signed});
  }
  for (const char *Name : {"intptr_t", "intmax_t", "ptrdiff_t", "ssize_t"})
    Add(Name, S64);
  for (const char *Name : {"uintptr_t", "uintmax_t", "size_t"})
    Add(Name, U64);
  Add("bool", U8);
  for (auto [Name, Type] : {std::pair("char", S8),
                            {"schar", S8},
                            {"uchar", U8},
                            {"short", S16},
                            {"ushort", U16},
                            {"int", S32},
                            {"uint", U32},
                            {"long", S64},
                            {"ulong", U64},
                            {"llong", S64},
                            {"ullong", U64}})
    Table[std::string("atomic_") + Name] = Type;
  Table["__int128_t"] = Table["int128_t"] = S128;
  Table["__uint128_t"] = Table["uint128_t"] = U128;
  return Table;
}

static const llvm::StringMap<IntType> &table() {
  static const llvm::StringMap<IntType> Table = makeTable();
  return Table;
}

std::optional<IntType> litmus::standardType(llvm::StringRef Name) {
  auto Found = table().find(Name);
  return Found == table().end() ? std::nullopt : std::optional(Found->second);
}

std::string litmus::standardTypedefs() {
  std::string Text;
  for (const auto &[Name, Type] : table())
    Text += "typedef " + (Name.ends_with("bool") ? "_Bool" : spelling(Type)) +
            " " + Name.str() + ";\n";
  for (unsigned Bits : {8, 16, 32, 64})
    Text += llvm::formatv("#define INT{0}_MAX __INT{0}_MAX__\n"
                          "#define INT{0}_MIN (-INT{0}_MAX - 1)\n"
                          "#define UINT{0}_MAX __UINT{0}_MAX__\n",
                          Bits);
  return Text;
}

std::string litmus::spelling(IntType Type) {
  constexpr const char *Names[] = {"char", "short", "int", "long", "__int128"};
  return std::string(!Type.Signed      ? "unsigned "
                     : Type.Bytes == 1 ? "signed "
                                       : "") +
         Names[std::countr_zero(Type.Bytes)];
}
