#include "ModelChoice.h"

#include "llvm/Support/FileSystem.h"

using namespace tmlower;

static const Architecture *guessLanguage(const std::string &Test,
                                         const Architecture *Preferred) {
  try {
    // A pipe can be read only once.
    return llvm::sys::fs::is_regular_file(Test)
               ? litmus::languageOf(SourceText::read(Test), Preferred)
               : Preferred;
  } catch (const InputError &) {
    // Running the test will report it.
    return Preferred;
  }
}

ModelChoice::ModelChoice(std::vector<std::string> Given,
                         const std::string &FirstTest,
                         const Architecture *Preferred)
    : Names(std::move(Given)), Preferred(Preferred) {
  if (Names.empty())
    return;
  const Architecture *Language = guessLanguage(FirstTest, Preferred);
  for (const std::string &Name : Names)
    load(Name, Language);
}

const cat::Model &ModelChoice::forTest(const litmus::Test &Run, size_t Column) {
  const Architecture *Language = Run.Language;
  const char *Default =
      Run.hasTransactions() ? Language->TransactionalModel : Language->Model;
  if (Names.empty() && !Default)
    Run.Source.fail(0, Language->Name +
                           " has no default model for this test: give one "
                           "with --model");
  return load(Names.empty() ? Default : Names[Column], Language);
}

const cat::Model &ModelChoice::load(const std::string &Name,
                                    const Architecture *For) {
  std::pair Key(Name, For && For->StandsAlone ? For : nullptr);
  std::lock_guard Lock(Guard);
  if (!Loaded.contains(Key))
    Loaded.emplace(Key, cat::loadModelWithAssertions(Name, {"tmcheck"}, For));
  return Loaded.at(Key);
}
