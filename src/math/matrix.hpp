#pragma once

#include <optional>
#include <vector>

#include "math/integer.hpp"

namespace liestep::detail {

/// A dense matrix of rationals.
class Matrix {
 public:
  Matrix(size_t rows, size_t columns);
  Matrix(const Matrix& other);
  Matrix(Matrix&& other) noexcept;
  Matrix& operator=(Matrix other) noexcept;
  ~Matrix() { fmpq_mat_clear(&value_); }

  size_t rows() const { return static_cast<size_t>(value_.r); }
  size_t columns() const { return static_cast<size_t>(value_.c); }
  Rational operator()(size_t row, size_t column) const;
  void set(size_t row, size_t column, const Rational& value);

  /// Brings the matrix to reduced row echelon form. Returns the pivot columns, which are the
  /// columns that do not depend on those to their left.
  std::vector<size_t> reduce();
  /// X with this * X = right, unless this square matrix is singular.
  std::optional<Matrix> solve(const Matrix& right) const;
  Matrix inverse() const;
  friend Matrix operator*(const Matrix& a, const Matrix& b);

 private:
  fmpq* entry(size_t row, size_t column) const {
    return fmpq_mat_entry(&value_, static_cast<slong>(row), static_cast<slong>(column));
  }

  fmpq_mat_struct value_{};
};

}  // namespace liestep::detail
