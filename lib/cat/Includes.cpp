#include "cat/Includes.h"

#include "support/ShippedFile.h"
#include "support/Spelling.h"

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

ModelFile cat::resolveInclude(const ModelFile &From, const std::string &Name,
                              const SourcePosition &Where) {
  std::string Sibling = siblingPath(From.Source.name(), Name);
  if (!From.Shipped && !isCoherenceFile(Name) &&
      llvm::sys::fs::is_regular_file(Sibling)) {
    SourceText Text = SourceText::read(Sibling);
    // herd's lists orders one by one. Someone else's may be anything.
    if (Name != "cross.cat" ||
        !llvm::StringRef(Text.text()).contains("generate_orders"))
      return {std::move(Text), false};
  }
  for (const char *Folder : {"", "include/", "herd/"})
    if (std::optional<ModelFile> File = shippedFile(Folder + Name))
      return *File;
  std::vector<std::string> Names;
  for (const ShippedFile &File : shipped_models())
    Names.push_back(path::filename(File.Name).str());
  throw InputError(Where, unknownName("file to include", Name, Names));
}
