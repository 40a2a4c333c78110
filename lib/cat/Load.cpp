// Turns a model's name, path or sum into a Model.
#include "cat/Elaborator.h"
#include "support/ShippedFile.h"
#include "support/Spelling.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace tmlower;
using namespace tmlower::cat;

static ModelFile findModel(llvm::StringRef Name, const SourcePosition &Where) {
  if (auto Shipped = shippedFile(Name.str() + ".cat"))
    return *Shipped;
  std::string Path = pathFrom(Where, Name.str());
  if (!Name.empty() && llvm::sys::fs::exists(Path))
    return {SourceText::read(Path), false};
  if (Name.contains('/') || Name.ends_with(".cat"))
    throw InputError(Where, "there is no model file '" + Path + "'");
  throw InputError(Where,
                   unknownName("model", Name.str(), shippedModelNames()));
}

Model cat::loadModelWithAssertions(const std::string &Spec,
                                   const SourcePosition &Where,
                                   const Architecture *For) {
  Model Result;
  Result.Name = Spec;
  GraphBuilder Graph(Result);
  // A path may have a '+' of its own: take the longest that names a file.
  llvm::StringRef Rest = Spec;
  do {
    llvm::StringRef Name = Rest;
    while (Name.contains('+') &&
           !llvm::sys::fs::is_regular_file(pathFrom(Where, Name.str())))
      Name = Name.rsplit('+').first;
    elaborate(findModel(Name, Where), For, Result, Graph);
    Rest = Rest.drop_front(Name.size());
  } while (Rest.consume_front("+"));
  return Result;
}

Model cat::loadModel(const std::string &Spec, const SourcePosition &Where,
                     const Architecture *For) {
  Model Result = loadModelWithAssertions(Spec, Where, For);
  for (const Check &Each : Result.Checks)
    if (Each.Is == Check::Assertion)
      throw InputError(Each.Where,
                       "only 'tmcheck run' checks an 'assert'; to search, "
                       "remove it or make it an axiom");
  return Result;
}

Model cat::parseModel(const std::string &Name, const std::string &Text) {
  Model Result;
  Result.Name = Name;
  GraphBuilder Graph(Result);
  elaborate({{Name, Text}, false}, nullptr, Result, Graph);
  return Result;
}

std::vector<std::string> cat::shippedModelNames() {
  std::vector<std::string> Names;
  for (const ShippedFile &File : shipped_models())
    if (llvm::StringRef Name = File.Name;
        !Name.contains('/') && Name.consume_back(".cat"))
      Names.push_back(Name.str());
  llvm::sort(Names);
  return Names;
}
