#include "LanguageFlags.h"

using namespace tmlower;
namespace cl = llvm::cl;

LanguageFlags::LanguageFlags(Command &Owner)
    : Language("arch", cl::sub(Owner),
               cl::desc("The language, if the models leave it open")),
      Ldapr("ldapr", cl::sub(Owner), cl::desc("Include ARMv8's ldapr")),
      Lse("lse", cl::sub(Owner), cl::desc("Include ARMv8's LSE instructions")) {
  for (const Architecture *Each : allArchitectures())
    Language.getParser().addLiteralOption(Each->Flag, Each, Each->Name);
}

LanguageOptions LanguageFlags::options() const {
  return {Language, Ldapr, Lse};
}
