#include "litmus/Writer.h"

#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;

static std::string asColumns(std::vector<WrittenThread> Threads) {
  std::vector<std::string> Rows;
  for (auto [Number, Thread] : llvm::enumerate(Threads)) {
    Thread.Lines.insert(Thread.Lines.begin(), "P" + std::to_string(Number));
    Rows.resize(std::max(Rows.size(), Thread.Lines.size()));
  }
  for (WrittenThread &Thread : Threads) {
    size_t Width =
        std::ranges::max(Thread.Lines, {}, &std::string::size).size();
    Thread.Lines.resize(Rows.size());
    for (auto [Row, Line] : llvm::zip(Rows, Thread.Lines)) {
      Line.resize(Width, ' ');
      Row += " " + Line + (&Thread == &Threads.back() ? " ;\n" : " |");
    }
  }
  return llvm::join(Rows, "");
}

std::string tmlower::writeLitmus(const Execution &X, const std::string &Name) {
  std::vector<WrittenThread> Threads;
  std::vector<std::string> Condition;
  std::string Initial, Functions;
  for (unsigned Number = 0; Number < X.numThreads(); ++Number) {
    std::vector<unsigned> Events;
    for (unsigned I = 0; I < X.size(); ++I)
      if (X.Events[I].Thread == int(Number))
        Events.push_back(I);
    const WrittenThread &Thread = Threads.emplace_back(
        (X.Language->isSource() ? writeCThread : writeAssemblyThread)(X,
                                                                      Events));
    std::string Id = std::to_string(Number);
    for (const std::string &Each : Thread.Initial)
      Initial += " " + Id + ":" + Each + ";";
    for (const std::string &Each : Thread.Final)
      Condition.push_back(Id + ":" + Each);
    Functions += "\nP" + Id + llvm::join(Thread.Lines, "\n") + "\n";
  }
  for (auto [Location, Place] : llvm::enumerate(X.LocationNames))
    Condition.push_back(Place + "=" + std::to_string(X.finalValue(Location)));

  return X.Language->Titles.back() + (" " + Name) +
         (X.Language->File ? "\nArchitecture=" + std::string(ArchitectureCopy)
                           : "") +
         "\n{" + Initial + " }\n" +
         (X.Language->isSource() ? Functions + "\n" : asColumns(Threads)) +
         "exists (" +
         (Condition.empty() ? "true" : llvm::join(Condition, " /\\ ")) + ")\n";
}
