#include "support/OutputDirectory.h"

#include "support/Error.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/raw_ostream.h"

using namespace tmlower;
namespace fs = llvm::sys::fs;

static void check(std::error_code Failure, const std::string &Path) {
  if (Failure)
    throw InputError({Path}, "cannot write: " + Failure.message());
}

OutputDirectory::OutputDirectory(std::string Folder) : Path(std::move(Folder)) {
  check(fs::create_directories(Path), Path);
  llvm::SmallString<128> Probe;
  check(fs::createUniqueFile(Path + "/.tmcheck-%%%%%%%%", Probe), Path);
  check(fs::remove(Probe), Path);
}

OutputDirectory::~OutputDirectory() {
  for (const auto &Entry : TemporaryAndFinal)
    std::remove(Entry.first.c_str());
}

std::string OutputDirectory::pathOf(const std::string &Name) const {
  constexpr size_t LongestName = 200;
  std::string Plain = llvm::StringRef(Name).take_back(LongestName).str();
  for (char &C : Plain)
    if (!llvm::isAlnum(C) && !llvm::StringRef("+-_.").contains(C))
      C = '_';
  if (Plain.empty() || Plain[0] == '.' || Plain[0] == '-')
    Plain.insert(0, "_");
  return Path + "/" + Plain;
}

void OutputDirectory::add(const std::string &Name,
                          const std::string &Contents) {
  std::string Final = pathOf(Name);
  if (fs::is_directory(Final))
    check(std::make_error_code(std::errc::is_a_directory), Final);
  llvm::SmallString<128> Temporary;
  int Descriptor;
  check(
      fs::createUniqueFile(Path + "/.tmcheck-%%%%%%%%", Descriptor, Temporary),
      Final);
  TemporaryAndFinal.emplace_back(Temporary.str(), Final);
  llvm::raw_fd_ostream Stream(Descriptor, /*shouldClose=*/true);
  Stream << Contents;
  Stream.close();
  std::error_code Failure = Stream.error();
  Stream.clear_error();
  check(Failure, Final);
}

void OutputDirectory::removeStale(const std::string &Pattern) {
  llvm::Regex Matcher("^(" + Pattern + ")$");
  std::error_code Failure;
  for (fs::directory_iterator At(Path, Failure), End; At != End && !Failure;
       At.increment(Failure))
    if (Matcher.match(llvm::sys::path::filename(At->path())))
      Stale.push_back(At->path());
  check(Failure, Path);
}

void OutputDirectory::commit() {
  for (const std::string &Each : Stale)
    check(fs::remove(Each), Each);
  for (const auto &[Temporary, Final] : TemporaryAndFinal)
    check(fs::rename(Temporary, Final), Final);
  TemporaryAndFinal.clear();
  Stale.clear();
}
