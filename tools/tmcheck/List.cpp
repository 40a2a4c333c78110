// tmcheck list
#include "Command.h"
#include "cat/Model.h"
#include "mapping/Mapping.h"
#include "search/Properties.h"

#include "llvm/Support/Format.h"

using namespace tmlower;

static void printEntry(llvm::StringRef Name, const std::string &Summary) {
  llvm::outs() << "  " << llvm::left_justify(Name, 20) << " " << Summary
               << "\n";
}

static ExitCode list() {
  llvm::outs() << "Models:\n";
  for (const std::string &Name : cat::shippedModelNames())
    printEntry(Name, cat::loadModel(Name).Summary);
  llvm::outs() << "\nMappings:\n";
  for (const std::string &Name : shippedMappingNames()) {
    Mapping Map = loadMapping(Name);
    printEntry(Name, Map.SourceModel.Name + " to " + Map.TargetModel.Name);
  }
  llvm::outs() << "\nArchitectures:\n";
  for (const Architecture *Each : allArchitectures().subspan(1))
    printEntry(llvm::StringRef(Each->Name).lower(),
               std::to_string(Each->Instructions.size()) + " instructions");
  llvm::outs() << "\nProperties:\n";
  for (const Property &Each : allProperties())
    printEntry(Each.Name, Each.Summary);
  return Holds;
}

static Command
    List("list",
         "List the shipped models, mappings, architectures and properties",
         list);
