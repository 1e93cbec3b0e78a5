// The logarithm of a product of exponentials.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>

#include "liestep/scheme.hpp"
#include "liestep/work.hpp"

namespace liestep {

/// What is assumed of T and V: nothing; T = p^2/2 with any V(q); or the oscillator.
enum class Algebra { free, rkn, harmonic };
std::string to_string(Algebra algebra);
/// Throws input_error for any other name than those three.
Algebra parse_algebra(std::string_view name);

/// Lyndon (T < V) and Hall are bases of the free algebra only.
enum class Basis { right_nested, lyndon, hall };

struct ExpandOptions {
  Algebra algebra = Algebra::free;
  Basis basis = Basis::right_nested;
  /// 0 is one a core. The result does not depend on it.
  int threads = 0;
  /// In bytes; 0 is the machine's memory.
  double memory_limit = 0;
  Progress progress;
};

struct LieTerm {
  std::string name;     ///< e_TTV
  std::string bracket;  ///< [T,[T,V]]
  int degree = 0;
  ex coefficient;
};

/// A term for every basis element, zeros too, by rising degree. Copies share their data, and a
/// coefficient becomes a GiNaC formula only when it is asked for.
class LieSeries {
 public:
  struct Data;
  explicit LieSeries(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  size_t size() const;
  LieTerm operator[](size_t index) const;
  std::vector<LieTerm> terms() const;
  /// The coefficient of a name such as "e_TTV". Throws input_error if the basis lacks it.
  ex coefficient(std::string_view name) const;
  /// The Casas-Murua layout: index, degree, left index, right index and coefficient.
  void write_table(std::ostream& out) const;

  const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

/// The modified Hamiltonian H_A with product = exp(h H_A), through `degree` letters. Exact.
/// Throws limit_error, before it starts, if the degree is too high or memory would not do.
LieSeries expand(const Scheme& scheme, int degree, const ExpandOptions& options = {});

}  // namespace liestep
