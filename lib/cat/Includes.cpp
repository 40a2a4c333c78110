#include "cat/Includes.h"

#include "support/ShippedFile.h"
#include "support/Spelling.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace tmlower;
using namespace tmlower::cat;
namespace path = llvm::sys::path;

std::optional<ModelFile> cat::shippedFile(const std::string &Name) {
  for (const ShippedFile &File : shipped_models())
    if (File.Name == Name)
      return ModelFile{{"models/" + Name, File.Text}, true};
  return std::nullopt;
}

std::string cat::siblingPath(const std::string &From, const std::string &Name) {
  if (path::is_absolute(Name))
    return Name;
  llvm::SmallString<128> Path = path::parent_path(From);
  path::append(Path, Name);
  return Path.str().str();
}

ModelFile cat::resolveInclude(const ModelFile &From, const std::string &Name,
                              const SourcePosition &Where) {
  // herd's versions of these compute what is built in here, so ours are used
  // even for a model that sits in herd's library.
  bool BuiltIn = Name == "cos.cat" || Name == "cos-opt.cat";
  std::string Sibling = siblingPath(From.Source.name(), Name);
  if (!From.Shipped && !BuiltIn && llvm::sys::fs::is_regular_file(Sibling))
    return {SourceText::read(Sibling), false};
  for (const char *Folder : {"", "include/", "herd/"})
    if (std::optional<ModelFile> File = shippedFile(Folder + Name))
      return *File;
  std::vector<std::string> Names;
  for (const ShippedFile &File : shipped_models())
    Names.push_back(path::filename(File.Name).str());
  throw InputError(Where, unknownName("file to include", Name, Names));
}
