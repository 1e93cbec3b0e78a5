#include "math/matrix.hpp"

namespace liestep::detail {

Matrix::Matrix(size_t rows, size_t columns) {
  fmpq_mat_init(&value_, static_cast<slong>(rows), static_cast<slong>(columns));
}
Matrix::Matrix(const Matrix& other) { fmpq_mat_init_set(&value_, &other.value_); }
Matrix::Matrix(Matrix&& other) noexcept : Matrix(0, 0) { std::swap(value_, other.value_); }
Matrix& Matrix::operator=(Matrix other) noexcept {
  std::swap(value_, other.value_);
  return *this;
}

Rational Matrix::operator()(size_t row, size_t column) const {
  return Rational::copy(entry(row, column));
}
void Matrix::set(size_t row, size_t column, const Rational& value) {
  fmpq_set(entry(row, column), value.get());
}

std::vector<size_t> Matrix::reduce() {
  std::vector<size_t> pivots;
  if (rows() == 0 || columns() == 0) return pivots;
  const auto rank = static_cast<size_t>(fmpq_mat_rref(&value_, &value_));
  for (size_t column = 0; pivots.size() < rank; ++column) {
    if (fmpq_is_zero(entry(pivots.size(), column)) == 0) pivots.push_back(column);
  }
  return pivots;
}

std::optional<Matrix> Matrix::solve(const Matrix& right) const {
  Matrix result(columns(), right.columns());
  if (fmpq_mat_solve(&result.value_, &value_, &right.value_) == 0) return std::nullopt;
  return result;
}

Matrix Matrix::inverse() const {
  Matrix identity(rows(), rows());
  fmpq_mat_one(&identity.value_);
  return solve(identity).value();
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows(), b.columns());
  fmpq_mat_mul(&result.value_, &a.value_, &b.value_);
  return result;
}

}  // namespace liestep::detail
