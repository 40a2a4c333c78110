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
  size_t Start = 0;
  for (size_t Thread = 0; Thread + 1 < Fixed.Threads.size(); ++Thread) {
    size_t Length = Fixed.Threads[Thread].size();
    if (Fixed.Threads[Thread] == Fixed.Threads[Thread + 1]) {
      std::vector<unsigned> Swapped = Identity;
      auto First = Swapped.begin() + Start;
      std::swap_ranges(First, First + Length, First + Length);
      C.requireOrdered(Signature(Swapped), Signature(Identity));
    }
    Start += Length;
  }
}

std::vector<std::string> BlockLayout::patterns(unsigned Length) {
  if (Length == 0)
    return {""};
  std::vector<std::string> Result;
  for (const std::string &Start : patterns(Length - 1))
    for (char Next : {Outside, First, Later})
      if (Next != Later || (!Start.empty() && Start.back() != Outside))
        Result.push_back(Start + Next);
  return Result;
}

BlockLayout::BlockLayout(Circuit &C, const ThreadLayout &Threads, bool Allowed,
                         bool MayFail) {
  for (unsigned I = 0; I < Threads.size(); ++I) {
    char Given = Allowed ? Threads.Pattern[I] : Outside;
    bool Open = Given != Outside && Given != First && Given != Later;
    Inside.push_back(Open ? C.fresh() : smt::constant(Given != Outside));
    Lit MayJoin = I == 0
                      ? False
                      : C.all({Threads.Continues[I], Inside[I - 1], Inside[I]});
    Joins.push_back(Open && MayJoin != False ? C.fresh()
                                             : smt::constant(Given == Later));
    C.requireAny({!Joins[I], MayJoin});
  }
  Fails = MayFail ? perBlockChoice(C) : std::vector(Inside.size(), False);
}

std::vector<Lit> BlockLayout::perBlockChoice(Circuit &C) const {
  std::vector<Lit> Choices;
  for (unsigned I = 0; I < Inside.size(); ++I) {
    Lit Own = Inside[I] == False ? False
              : Joins[I] == True ? Choices[I - 1]
                                 : C.fresh();
    C.requireAny({!Own, Inside[I]});
    if (I > 0)
      C.requireAny({!Joins[I], C.same(Own, Choices[I - 1])});
    Choices.push_back(Own);
  }
  return Choices;
}
