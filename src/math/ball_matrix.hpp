#pragma once

#include <vector>

#include "math/ball.hpp"

namespace liestep::detail {

/// The owner of one of Arb's matrices.
class BallMatrix {
 public:
  BallMatrix(size_t rows, size_t columns) {
    acb_mat_init(&value_, static_cast<slong>(rows), static_cast<slong>(columns));
  }
  BallMatrix(const std::vector<Ball>& entries, size_t columns)
      : BallMatrix(entries.size() / columns, columns) {
    for (size_t i = 0; i < entries.size(); ++i) {
      acb_set(at(i / columns, i % columns), entries[i].get());
    }
  }
  BallMatrix(const BallMatrix&) = delete;
  BallMatrix& operator=(const BallMatrix&) = delete;
  ~BallMatrix() { acb_mat_clear(&value_); }

  acb_mat_struct* get() { return &value_; }
  acb_struct* at(size_t row, size_t column) {
    return acb_mat_entry(&value_, static_cast<slong>(row), static_cast<slong>(column));
  }

 private:
  acb_mat_struct value_{};
};

}  // namespace liestep::detail
