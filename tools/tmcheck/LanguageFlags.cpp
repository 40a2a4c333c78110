#include "LanguageFlags.h"

#include "arch/described/UserArchitecture.h"
#include "cat/OwnSets.h"

using namespace tmlower;
namespace cl = llvm::cl;

LanguageFlags::LanguageFlags(Command &Owner)
    : Language("arch", cl::sub(Owner), cl::value_desc("NAME|FILE"),
               cl::desc("The language, if the models leave it open: c, or an "
                        "architecture")),
      Ldapr("ldapr", cl::sub(Owner), cl::desc("Include ARMv8's ldapr")),
      Lse("lse", cl::sub(Owner), cl::desc("Include ARMv8's LSE instructions")) {
}

LanguageOptions LanguageFlags::options() const {
  return {Language.getNumOccurrences() ? loadArchitecture(Language, {"tmcheck"})
                                       : nullptr,
          Ldapr, Lse};
}

std::vector<cat::Model>
LanguageFlags::load(const std::vector<std::string> &Names) const {
  const Architecture *Asked = options().Language;
  std::vector<cat::Model> Models;
  std::vector<const cat::Model *> All;
  Models.reserve(Names.size());
  for (const std::string &Each : Names)
    All.push_back(
        &Models.emplace_back(cat::loadModel(Each, {"tmcheck"}, Asked)));
  llvm::errs() << cat::unusedSetWarnings(*languageFor(All, Asked), All);
  return Models;
}
