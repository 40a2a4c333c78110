// A relation whose pairs are formulas.
#pragma once

#include "execution/Relation.h"
#include "smt/Circuit.h"

namespace tmlower {

using smt::Circuit;
using smt::False;
using smt::Lit;
using smt::True;

class Matrix {
public:
  explicit Matrix(unsigned Size = 0) : Size(Size), Cells(size_t(Size) * Size) {}
  template <typename Function>
  Matrix(unsigned Size, Function Cell) : Matrix(Size) {
    for (unsigned I = 0; I < Size; ++I)
      for (unsigned J = 0; J < Size; ++J)
        (*this)(I, J) = Cell(I, J);
  }

  unsigned size() const { return Size; }
  Lit &operator()(unsigned From, unsigned To) {
    return Cells[From * Size + To];
  }
  Lit operator()(unsigned From, unsigned To) const {
    return Cells[From * Size + To];
  }
  std::span<const Lit> cells() const { return Cells; }
  std::span<const Lit> row(unsigned From) const {
    return cells().subspan(size_t(From) * Size, Size);
  }
  std::vector<Lit> column(unsigned To) const;

  /// The pairs that are not plainly false, and those that are plainly true.
  Relation possible() const;
  Relation certain() const;

  bool operator==(const Matrix &) const = default;

private:
  unsigned Size;
  std::vector<Lit> Cells;
};

Matrix compose(Circuit &C, const Matrix &First, const Matrix &Second);
Matrix diamond(Circuit &C, const Matrix &In, const Matrix &Middle,
               const Matrix &Out);
Matrix exactClosure(Circuit &C, Matrix Of);
/// Contains the transitive closure, and can be equal to it.
Matrix closureUpperBound(Circuit &C, const Matrix &Of);
/// Drops the pairs that no cycle can use.
Matrix cyclicPart(Matrix Of);

// Each of these implies its name, and can be made true whenever that holds.
Lit witnessCycle(Circuit &C, const Matrix &Of);
/// The witness is put in \p Order. It may be any total order that contains
/// \p Of, less the events that can be on no cycle.
Lit witnessAcyclic(Circuit &C, const Matrix &Of, Matrix &Order);

/// A strict total order on the given events, chosen by the solver.
Matrix freshTotalOrder(Circuit &C, const std::vector<bool> &Among);

} // namespace tmlower
