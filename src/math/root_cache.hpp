// Isolating the roots of a polynomial is dear, and one root is evaluated many times.
#pragma once

#include <map>

#include "math/roots.hpp"

namespace liestep::detail {

class RootCache {
 public:
  /// Once it holds more bytes than this, it forgets all before it takes another polynomial.
  explicit RootCache(size_t capacity) : capacity_(capacity) {}

  /// As enclose_roots.
  std::vector<Ball> enclose(const Univariate& irreducible, long precision);
  size_t polynomials() const { return known_.size(); }

 private:
  size_t capacity_;
  size_t bytes_ = 0;
  std::map<Univariate, std::vector<Ball>> known_;
};

}  // namespace liestep::detail
