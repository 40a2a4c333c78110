#include "arch/described/UserArchitecture.h"

#include "arch/ArchitectureFile.h"
#include "arch/described/PlainDialect.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/xxhash.h"

#include <mutex>
#include <set>

using namespace tmlower;
using llvm::StringRef;
namespace fs = llvm::sys::fs;

namespace {
struct Adopted {
  std::mutex Guard;
  std::vector<std::unique_ptr<Architecture>> All;
};

Adopted &adopted() {
  static Adopted Instance;
  return Instance;
}

template <typename Test> const Architecture *findAdopted(Test Matches) {
  std::lock_guard Lock(adopted().Guard);
  for (const auto &Each : adopted().All)
    if (Matches(*Each))
      return Each.get();
  return nullptr;
}
} // namespace

std::unique_ptr<Architecture>
tmlower::parseUserArchitecture(const SourceText &Source) {
  std::string Name = nameOfArchitectureIn(Source);
  const Architecture *Shipped = architectureNamed(Name);
  Shipped = Shipped ? Shipped : architectureTitled(Name);
  if (Shipped && Shipped->isSource())
    Source.fail(0, "'" + Name + "' is the name of the source language");
  Architecture Known = Shipped ? *Shipped : Architecture();
  for (Architecture::Set &Each : Known.Sets)
    Each.Introduced.reset();
  std::unique_ptr<Architecture> New = parseArchitecture(Source, Known);
  New->Titles = {New->Name};
  New->StandsAlone = true;
  New->Native = {};
  New->Compiled = {};
  New->File = Source;
  New->Extends = Shipped;
  New->Number = int64_t(llvm::xxh3_64bits(New->structure()) >> 2 | 1ULL << 61);
  givePlainDialect(*New);
  return New;
}

const Architecture *tmlower::adoptArchitecture(const SourceText &Source) {
  std::unique_ptr<Architecture> New = parseUserArchitecture(Source);
  std::string Structure = New->structure();
  if (New->Extends && New->Extends->structure() == Structure)
    return New->Extends;
  std::lock_guard Lock(adopted().Guard);
  for (const auto &Each : adopted().All)
    if (Each->structure() == Structure)
      return Each.get();
  return adopted().All.emplace_back(std::move(New)).get();
}

const Architecture *tmlower::loadArchitecture(const std::string &NameOrPath,
                                              const SourcePosition &Where) {
  if (const Architecture *Shipped = architectureNamed(NameOrPath))
    return Shipped;
  if (const Architecture *Shipped = architectureTitled(NameOrPath))
    return Shipped;
  std::string Path = pathFrom(Where, NameOrPath);
  if (fs::exists(Path) && !fs::is_directory(Path))
    return adoptArchitecture(SourceText::read(Path));
  if (const Architecture *Near = findArchitectureNear(Path, NameOrPath))
    return Near;
  if (NameOrPath.find_first_of("./") != std::string::npos)
    throw InputError(Where, "there is no architecture file '" + Path + "'");
  std::vector<std::string> Valid;
  for (const Architecture *Each : allArchitectures().subspan(1))
    Valid.push_back(StringRef(Each->Name).lower());
  throw InputError(Where, unknownName("architecture", NameOrPath, Valid));
}

static bool describes(const std::string &Path, StringRef Name) {
  std::optional<SourceText> Source;
  try {
    return Name.equals_insensitive(
        nameOfArchitectureIn(Source.emplace(SourceText::read(Path))));
  } catch (const InputError &) {
    // The folder may hold any other YAML. Reading ours will report its fault.
    return Source && llvm::Regex("^name: *['\"]?" + llvm::Regex::escape(Name) +
                                     "['\"]? *(#.*)?$",
                                 llvm::Regex::IgnoreCase | llvm::Regex::Newline)
                         .match(Source->text());
  }
}

static std::set<std::string> filesDescribing(StringRef Name,
                                             const std::string &Folder) {
  std::set<std::string> Found;
  std::error_code Failure;
  for (fs::directory_iterator Each(Folder, Failure), End;
       !Failure && Each != End; Each.increment(Failure)) {
    StringRef Path = Each->path();
    if ((Path.ends_with(".yaml") || Path.ends_with(".yml")) &&
        fs::is_regular_file(Path) && describes(Path.str(), Name))
      Found.insert(Path.str());
  }
  return Found;
}

const Architecture *tmlower::findArchitectureNear(const std::string &File,
                                                  StringRef Name) {
  if (Name.empty())
    return nullptr;
  const Architecture *Found = nullptr;
  for (const std::string &Path :
       filesDescribing(Name, siblingPath(File, "."))) {
    const Architecture *Next = adoptArchitecture(SourceText::read(Path));
    if (Found && Next != Found)
      throw InputError({File, 1, 1},
                       "several files beside this one describe '" + Name.str() +
                           "': choose one with --arch");
    Found = Next;
  }
  return Found ? Found : findAdopted([&](const Architecture &Each) {
    return Name.equals_insensitive(Each.Name);
  });
}

const Architecture *tmlower::architectureNumbered(int64_t Number) {
  if (uint64_t(Number) < allArchitectures().size())
    return allArchitectures()[Number];
  return findAdopted(
      [&](const Architecture &Each) { return Each.Number == Number; });
}
