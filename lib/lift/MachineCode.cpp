#include "lift/MachineCode.h"

#include "compat/Llvm.h"
#include "runtime/Abi.h"
#include "support/Error.h"
#include "support/Workspace.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/MC/MCAsmInfo.h"
#include "llvm/MC/MCContext.h"
#include "llvm/MC/MCDisassembler/MCDisassembler.h"
#include "llvm/MC/MCInst.h"
#include "llvm/MC/MCInstPrinter.h"
#include "llvm/MC/MCInstrInfo.h"
#include "llvm/MC/MCRegisterInfo.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/MC/MCTargetOptions.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Object/ObjectFile.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/TargetParser/SubtargetFeature.h"

#include <map>
#include <mutex>

using namespace llvm;
using namespace tmlower::lift;
using tmlower::Architecture, tmlower::Int, tmlower::InputError,
    tmlower::Workspace;

template <typename T> static T take(Expected<T> Given) {
  if (!Given)
    throw InputError("cannot read what the compiler wrote: " +
                     toString(Given.takeError()));
  return std::move(*Given);
}

struct MachineCode::Parts {
  void build(const std::vector<std::string> &Compiler,
             const std::string &Functions);
  void prepareDecoder();

  std::string Messages;
  object::OwningBinary<object::ObjectFile> Program;
  const Architecture *Language = nullptr;
  bool HasAtomicPairs = false, NeedsLibatomic = false;
  std::map<uint64_t, std::string> Names;
  std::map<std::string, uint64_t> Addresses;
  std::unique_ptr<MCRegisterInfo> Registers;
  std::unique_ptr<MCAsmInfo> Syntax;
  std::unique_ptr<MCSubtargetInfo> Processor;
  std::unique_ptr<MCInstrInfo> Instructions;
  std::unique_ptr<MCContext> Context;
  std::unique_ptr<MCDisassembler> Decoder;
  std::unique_ptr<MCInstPrinter> Printer;
};

/// Linking brings in the helpers of outline atomics, and resolves every call.
void MachineCode::Parts::build(const std::vector<std::string> &Compiler,
                               const std::string &Functions) {
  constexpr unsigned Seconds = 300;
  if (Compiler.empty())
    throw InputError("give the compiler and its flags after '--'");
  Workspace Files;
  std::string Source = Files.write(
      "probe.c", "#ifdef __cplusplus\nextern \"C\" {\n#endif\n" + Functions +
                     "#ifdef __cplusplus\n}\n#endif\n"
                     "int main(void) { return 0; }\n");
  std::vector<std::string> Command = Compiler;
  Command.insert(Command.end(),
                 {"-w", "-rdynamic", Source, "-o", Files.path("probe")});
  Workspace::Exit Compiled = Files.run(Command, Seconds);
  // Where it has plain code, the static library lets that be followed.
  NeedsLibatomic =
      Compiled.Status != 0 && StringRef(Compiled.Errors).contains("__atomic_");
  if (NeedsLibatomic) {
    Command.insert(Command.end(), {"-l:libatomic.a", "-pthread"});
    if (Workspace::Exit Again = Files.run(Command, Seconds); Again.Status == 0)
      Compiled = Again;
  }
  Messages = Compiled.Output + Compiled.Errors;
  if (Compiled.Status != 0)
    throw InputError("'" + Compiler[0] + "' failed: " + Compiled.Cause + "\n" +
                     Messages);
  Program = take(object::ObjectFile::createObjectFile(Files.path("probe")));
  if (Program.getBinary()->isRelocatableObject())
    throw InputError("the command must link a program: leave out -c and -r");
}

void MachineCode::Parts::prepareDecoder() {
  static std::once_flag Once;
  std::call_once(Once, [] {
    InitializeAllTargetInfos();
    InitializeAllTargetMCs();
    InitializeAllDisassemblers();
  });
  Triple For = Program.getBinary()->makeTriple();
  Language = tmlower::architectureOf(For);
  std::string Cause;
  const auto &Key = tmlower::compat::targetKey(For);
  const Target *Known = TargetRegistry::lookupTarget(Key, Cause);
  if (!Language || !For.isLittleEndian() || !Known)
    throw InputError("the compiler targets " + For.getArchName().str() +
                     ", which is not among the 64-bit, little-endian "
                     "architectures that tmcheck knows");
  if (const char *Other = Language->Compiled.OtherModel;
      Other &&
      is_contained(take(Program.getBinary()->getFeatures()).getFeatures(),
                   "+" + std::string(Other)))
    throw InputError("the compiler targets " + std::string(Other) +
                     ", which tmcheck does not model");
  Registers.reset(Known->createMCRegInfo(Key));
  Syntax.reset(Known->createMCAsmInfo(*Registers, Key, {}));
  Processor.reset(Known->createMCSubtargetInfo(
      Key, Language->Compiled.Processor,
      tmlower::compat::spellFeatures(Language->Compiled.Features)));
  Instructions.reset(Known->createMCInstrInfo());
  Context = std::make_unique<MCContext>(For, Syntax.get(), Registers.get(),
                                        Processor.get());
  Decoder.reset(Known->createMCDisassembler(*Processor, *Context));
  Printer.reset(
      Known->createMCInstPrinter(For, 0, *Syntax, *Instructions, *Registers));
  Printer->setPrintBranchImmAsAddress(true);
}

MachineCode::MachineCode(const std::vector<std::string> &Compiler,
                         const std::string &Functions)
    : Own(std::make_unique<Parts>()) {
  Own->build(Compiler, Functions);
  Own->prepareDecoder();
  if (auto *Promises = target()->Compiled.HasAtomicPairs)
    Own->HasAtomicPairs = Promises(Compiler);
  for (const object::SymbolRef &Each : Own->Program.getBinary()->symbols())
    if (take(Each.getType()) == object::SymbolRef::ST_Function) {
      StringRef Symbol = take(Each.getName());
      Symbol.consume_back(abi::SymbolSuffix);
      std::string Name = Symbol.str();
      Own->Names[Own->Addresses[Name] = take(Each.getAddress())] = Name;
    }
}

MachineCode::~MachineCode() = default;

const Architecture *MachineCode::target() const { return Own->Language; }

bool MachineCode::needsLibatomic() const { return Own->NeedsLibatomic; }

bool MachineCode::hasAtomicPairs() const { return Own->HasAtomicPairs; }

const std::string &MachineCode::messages() const { return Own->Messages; }

uint64_t MachineCode::addressOf(const std::string &Function) const {
  if (!Own->Addresses.contains(Function))
    throw InputError("the compiled program has no symbol '" + Function + "'");
  return Own->Addresses.at(Function);
}

std::string MachineCode::functionAt(uint64_t Address) const {
  auto After = Own->Names.upper_bound(Address);
  return After == Own->Names.begin() ? "" : std::prev(After)->second;
}

std::optional<Int> MachineCode::constantAt(uint64_t Address,
                                           unsigned Bytes) const {
  for (const object::SectionRef &Each : Own->Program.getBinary()->sections()) {
    uint64_t Offset = Address - Each.getAddress();
    if (take(Each.getName()) != ".rodata" || Offset >= Each.getSize() ||
        Offset + Bytes > Each.getSize())
      continue;
    tmlower::UnsignedInt Number = 0;
    for (uint8_t Byte : reverse(take(Each.getContents()).substr(Offset, Bytes)))
      Number = Number << 8 | Byte;
    return Number;
  }
  return std::nullopt;
}

Decoded MachineCode::decode(uint64_t Address) const {
  for (const object::SectionRef &Each : Own->Program.getBinary()->sections()) {
    uint64_t Offset = Address - Each.getAddress(), Size = 0;
    if (!Each.isText() || Offset >= Each.getSize())
      continue;
    StringRef Code = take(Each.getContents()).substr(Offset);
    if (std::string Text =
            compat::tme::decode(Own->Context->getTargetTriple(), Code);
        !Text.empty())
      return {Text, Address + 4};
    MCInst Machine;
    if (Own->Decoder->getInstruction(Machine, Size, arrayRefFromStringRef(Code),
                                     Address, nulls()) == MCDisassembler::Fail)
      continue;
    std::string Printed;
    raw_string_ostream Stream(Printed);
    Own->Printer->printInst(
        &Machine, Address + (target()->Compiled.BranchesFromNext ? Size : 0),
        "", *Own->Processor, Stream);
    std::replace(Printed.begin(), Printed.end(), '\t', ' ');
    StringRef Text =
        StringRef(Printed).split(Own->Syntax->getCommentString()).first.trim();
    // LLVM may decode a prefix as an instruction of its own.
    if (Text != target()->Dialects.back().Prefix)
      return {Text.str(), Address + Size};
    Decoded Rest = decode(Address + Size);
    return {Text.str() + " " + Rest.Text, Rest.Next};
  }
  throw InputError("cannot decode an instruction in '" + functionAt(Address) +
                   "'");
}

bool tmlower::lift::loadsThePlugin(const std::vector<std::string> &Compiler) {
  return any_of(Compiler, [](StringRef Flag) {
    return Regex("^-fplugin=.*tmlower(-[0-9]+)?\\.so$").match(Flag);
  });
}
