#include "LanguageFlags.h"

using namespace tmlower;
namespace cl = llvm::cl;

LanguageFlags::LanguageFlags(Command &Owner)
    : Language("arch", cl::sub(Owner),
               cl::desc("The language, if the models leave it open"),
               cl::values(clEnumValN(Arch::Cpp, "c", "C++"),
                          clEnumValN(Arch::X86, "x86", "x86"),
                          clEnumValN(Arch::Power, "power", "Power"),
                          clEnumValN(Arch::ARMv8, "armv8", "ARMv8"))),
      Ldapr("ldapr", cl::sub(Owner), cl::desc("Include ARMv8's ldapr")),
      Lse("lse", cl::sub(Owner), cl::desc("Include ARMv8's LSE instructions")) {
}

LanguageOptions LanguageFlags::options() const {
  return {Language.getNumOccurrences() ? std::optional<Arch>(Language)
                                       : std::nullopt,
          Ldapr, Lse};
}
