#include "cat/OwnSets.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

std::string cat::unusedSetWarnings(const Architecture &Language,
                                   const std::vector<const Model *> &Models) {
  std::string Text, Names;
  for (const Model *Each : Models)
    Names += (Names.empty() ? "'" : " or '") + Each->Name + "'";
  for (const Architecture::Set &Set : Language.Sets)
    if (Set.Introduced && Set.Members != Tag::NoReturn &&
        llvm::none_of(Models, [&](const Model *Each) {
          return Each->mentions(Set.Members);
        }))
      Text += Set.Introduced->str() + ": warning: no check of " + Names +
              " depends on the set '" + Set.Name + "'\n";
  return Text;
}
