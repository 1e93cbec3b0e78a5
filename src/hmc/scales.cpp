#include "hmc/scales.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lie/algebras.hpp"

namespace liestep::detail {
namespace {

// The bracket with the sum of the potentials in the place of each V.
std::optional<Eigen::VectorXd> of_whole_potential(const SampledBasis& basis, std::string letters,
                                                  size_t from = 0) {
  const size_t at = letters.find('V', from);
  if (at == std::string::npos) return basis.values_of(letters);
  std::optional<Eigen::VectorXd> sum;
  for (size_t place = 1; place < basis.operators().size(); ++place) {
    letters[at] = letter_of(place);
    const auto part = of_whole_potential(basis, letters, at + 1);
    if (!part) return {};
    sum = sum ? *sum + *part : *part;
  }
  return sum;
}

double largest_deviation(const SampledBasis& basis, int degree) {
  double largest = 0;
  const AlgebraPointer one_potential = graded_algebra(Algebra::rkn);
  for (const BasisElement& element : one_potential->basis(degree).elements) {
    if (const auto values = of_whole_potential(basis, element.letters)) {
      largest = std::max(largest, std::sqrt(variance_of(*values)));
    }
  }
  return largest;
}

}  // namespace

// For oscillators {T,{T,V}} has the mean sum(omega^2) and the variance 2 sum(omega^4).
std::optional<double> frequency_of(const SampledBasis& basis) {
  const auto values = of_whole_potential(basis, "TTV");
  if (!values || !is_clearly_positive(*values)) return {};
  return std::sqrt(variance_of(*values) / (2 * values->mean()));
}

// For one oscillator two more degrees bring the factor 2 omega^2. Faster modes and anharmonic terms
// bring more, and where two degrees were sampled their ratio shows how much. The growth itself
// grows with the degree, so it is doubled.
double next_deviation(const SampledBasis& basis, int degree, char potential) {
  const auto frequency = frequency_of(basis);
  if (!frequency) return 0;
  const double last = largest_deviation(basis, degree);
  const double before = degree > 3 ? largest_deviation(basis, degree - 2) : 0;
  const double growth = std::max(2 * *frequency * *frequency, before > 0 ? last / before : 0);
  const double share = std::sqrt(variance_of(basis.values_of({'T', 'T', potential}).value()) /
                                 variance_of(of_whole_potential(basis, "TTV").value()));
  return 2 * last * growth * share;
}

// Integration by parts makes the mean of {T,{T,V}} that of the force's square.
std::string doubt_about_equilibrium(const SampledBasis& basis) {
  const auto ttv = of_whole_potential(basis, "TTV");
  const auto vtv = of_whole_potential(basis, "VTV");
  if (!ttv || !vtv) return "";
  const Eigen::VectorXd sum = *ttv + *vtv;
  const double error = std::sqrt(variance_of(sum) / static_cast<double>(sum.size()));
  if (std::abs(sum.mean()) < std::max(6 * error, 0.1 * std::abs(ttv->mean()))) return "";
  return fmt::format(
      "Check the samples: under exp(-H) the means of {{T,{{T,V}}}} and {{V,{{V,T}}}} are equal for "
      "the whole potential V, but here they are {:.4g} and {:.4g}.",
      ttv->mean(), -vtv->mean());
}

}  // namespace liestep::detail
