#include "encoding/Shape.h"

#include "encoding/SymbolicExecution.h"

#include "llvm/ADT/StringExtras.h"

#include <numeric>

using namespace tmlower;

std::string Shape::pattern() const { return llvm::join(Threads, ""); }

std::string Shape::str() const { return llvm::join(Threads, " | "); }

std::vector<std::string> tmlower::openPattern(unsigned Length) {
  return {std::string(Length, '.')};
}

std::vector<Shape> tmlower::allShapes(unsigned Size,
                                      const ThreadPatterns &Patterns) {
  std::vector<std::string> Choices;
  for (unsigned Length = Size; Length > 0; --Length)
    llvm::append_range(Choices, Patterns(Length));
  std::vector<Shape> Shapes;
  Shape Current;
  auto Extend = [&](auto &Self, size_t From, unsigned Left) -> void {
    if (Left == 0)
      return Shapes.push_back(Current);
    auto Fitting = std::partition_point(
        Choices.begin() + From, Choices.end(),
        [&](const std::string &Each) { return Each.size() > Left; });
    for (size_t I = Fitting - Choices.begin(); I < Choices.size(); ++I) {
      Current.Threads.push_back(Choices[I]);
      Self(Self, I, Left - Choices[I].size());
      Current.Threads.pop_back();
    }
  };
  Extend(Extend, 0, Size);
  // A counterexample with few threads is the easiest to read.
  std::ranges::sort(Shapes, {}, [](const Shape &S) {
    return std::pair<size_t, const std::vector<std::string> &>(S.Threads.size(),
                                                               S.Threads);
  });
  return Shapes;
}

ThreadLayout::ThreadLayout(Circuit &C, const Shape &Fixed)
    : Fixed(Fixed), Pattern(Fixed.pattern()) {
  for (const std::string &Thread : Fixed.Threads)
    for (size_t I = 0; I < Thread.size(); ++I)
      Continues.push_back(I == 0              ? False
                          : Fixed.OpenThreads ? C.fresh()
                                              : True);
  SameThread = runs(C, std::vector(size(), True), Continues);
}

/// The start and length of each thread that has the pattern of the next one.
static std::vector<std::pair<size_t, size_t>> repeatedThreads(const Shape &Of) {
  std::vector<std::pair<size_t, size_t>> Result;
  for (size_t Thread = 0, Start = 0; Thread + 1 < Of.Threads.size();
       Start += Of.Threads[Thread++].size())
    if (Of.Threads[Thread] == Of.Threads[Thread + 1])
      Result.emplace_back(Start, Of.Threads[Thread].size());
  return Result;
}

void ThreadLayout::sortEqualThreads(Circuit &C, const Matrix &Before) const {
  for (auto [Start, Length] : repeatedThreads(Fixed))
    C.require(!Before(Start + 2 * Length - 1, Start + Length - 1));
}

void ThreadLayout::breakSymmetry(Circuit &C,
                                 const std::vector<std::vector<Lit>> &Features,
                                 const std::vector<Matrix> &Relations) const {
  auto Signature = [&](const std::vector<unsigned> &Order) {
    std::vector<Lit> Bits;
    for (unsigned I : Order)
      llvm::append_range(Bits, Features[I]);
    for (const Matrix &Each : Relations)
      for (unsigned I : Order)
        for (unsigned J : Order)
          Bits.push_back(Each(I, J));
    return Bits;
  };
  std::vector<unsigned> Identity(size());
  std::iota(Identity.begin(), Identity.end(), 0);
  for (auto [Start, Length] : repeatedThreads(Fixed)) {
    std::vector<unsigned> Swapped = Identity;
    auto First = Swapped.begin() + Start;
    std::swap_ranges(First, First + Length, First + Length);
    C.requireOrdered(Signature(Swapped), Signature(Identity));
  }
}
