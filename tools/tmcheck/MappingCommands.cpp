// tmcheck mapping, and tmcheck elision
#include "Advice.h"
#include "cat/OwnSets.h"
#include "search/ElisionProblem.h"
#include "search/MappingProblem.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
namespace cl = llvm::cl;

namespace {
ExitCode checkMapping();
ExitCode checkElision();

Command MappingCommand("mapping", "Search for a miscompilation", checkMapping);
Command ElisionCommand("elision", "Search for a lock-elision bug",
                       checkElision);
SearchFlags MappingSearch(MappingCommand, 5), ElisionSearch(ElisionCommand, 8);

cl::list<std::string> Files(cl::Positional, cl::OneOrMore,
                            cl::sub(MappingCommand), cl::sub(ElisionCommand),
                            cl::desc("<mapping file or name>..."));
cl::opt<std::string>
    TargetFlag("target", cl::sub(MappingCommand), cl::sub(ElisionCommand),
               cl::value_desc("MODEL"),
               cl::desc("The target model, in place of the file's"));
cl::opt<std::string>
    SourceFlag("source", cl::sub(MappingCommand), cl::value_desc("MODEL"),
               cl::desc("The source model, in place of the file's"));
enum class Blocks { All, Atomic };
cl::opt<Blocks>
    BlocksFlag("blocks", cl::sub(MappingCommand),
               cl::desc("Which blocks run in hardware"),
               cl::values(clEnumValN(Blocks::All, "all", "All of them"),
                          clEnumValN(Blocks::Atomic, "atomic",
                                     "Those with no atomic operation")));
cl::opt<bool>
    Fallback("fallback", cl::sub(MappingCommand),
             cl::desc("Let each block run in hardware or under the lock"));

cl::opt<bool>
    Suggest("suggest", cl::sub(MappingCommand), cl::sub(ElisionCommand),
            cl::desc("Offer the cheapest repair, or list needless fences"));

ExitCode check(const SearchFlags &Search, const Mapping &Map, RowId First,
               RowId Last, const ProblemMaker &Make) {
  return Search.run(*Make(Map),
                    Suggest ? adviceOn(Map, First, Last, Search.options(), Make)
                            : nullptr);
}

std::vector<Mapping> loadFiles() {
  std::vector<Mapping> Maps;
  for (const std::string &Each : Files)
    Maps.push_back(loadMapping(Each));
  return Maps;
}

Mapping mixed(const std::vector<Mapping> &Maps) {
  Mapping All = Maps[0];
  for (const Mapping &Each : llvm::drop_begin(Maps))
    All.mixWith(Each);
  return All;
}

cat::Model chooseModel(const cl::opt<std::string> &Flag,
                       const std::vector<Mapping> &Maps,
                       Mapping::ModelName Mapping::*Field,
                       const Architecture *Language) {
  Mapping::ModelName Chosen = Maps[0].*Field;
  if (Flag.getNumOccurrences())
    Chosen = {Flag, {"tmcheck"}};
  cat::Model M = cat::loadModel(Chosen.Name, Chosen.Where, Language);
  M.requireFit(Language, Chosen.Where);
  for (const Mapping &Other : llvm::drop_begin(Maps)) {
    const auto &[Name, Where] = Other.*Field;
    if (!Flag.getNumOccurrences() &&
        cat::loadModel(Name, Where, Language).structure() != M.structure())
      throw InputError(Where, "this names '" + Name + "', but " + Maps[0].File +
                                  " names '" + M.Name +
                                  "': choose one with --" + Flag.ArgStr.str());
  }
  llvm::errs() << cat::unusedSetWarnings(*Language, {&M});
  return M;
}

ExitCode checkMapping() {
  std::vector<Mapping> Maps = loadFiles();
  Mapping Map = mixed(Maps);
  if (BlocksFlag.getNumOccurrences())
    Map.OnlyAtomicBlocks = BlocksFlag == Blocks::Atomic;
  MappingQuestion Question{
      Map,
      chooseModel(SourceFlag, Maps, &Mapping::SourceModel, sourceLanguage()),
      chooseModel(TargetFlag, Maps, &Mapping::TargetModel, Map.Target),
      Fallback};
  ProblemMaker Make = [&](const Mapping &Tried) {
    Question.Map = Tried;
    return makeMappingProblem(Question, MappingSearch.reductions());
  };
  // A stored search of a shipped mapping may be one without those rows.
  if (MappingSearch.mayResume() && !Map.CasLeftOut.all() &&
      MappingSearch.resumes(*Make(Map.withoutCas())))
    Map = Map.withoutCas();
  return check(MappingSearch, Map, RowId::LoadPlain,
               Fallback ? RowId::Subscribe : RowId::Commit, Make);
}

ExitCode checkElision() {
  std::vector<Mapping> Maps = loadFiles();
  Mapping Map = mixed(Maps);
  cat::Model Target =
      chooseModel(TargetFlag, Maps, &Mapping::TargetModel, Map.Target);
  return check(ElisionSearch, Map, RowId::Begin, RowId::Subscribe,
               [&](const Mapping &Tried) {
                 return makeElisionProblem(Tried, Target,
                                           ElisionSearch.reductions());
               });
}
} // namespace
