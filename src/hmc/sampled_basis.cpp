#include "hmc/sampled_basis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "base/limits.hpp"
#include "hmc/bracket_name.hpp"
#include "lie/algebras.hpp"
#include "math/ball.hpp"

namespace liestep::detail {
namespace {

// The coordinates are small fractions, so anything less is round-off.
constexpr double least_coordinate = 1e-9;
// Columns that repeat each other may differ by this share, as when they are printed to 4 digits.
constexpr double repeat_tolerance = 1e-2;
constexpr size_t fewest_samples = 10;
// Sums of squares must stay within the doubles.
constexpr double largest_sample = 1e100;

void check_rows(const BracketSamples& samples) {
  for (size_t r = 0; r < samples.rows.size(); ++r) {
    const std::vector<double>& row = samples.rows[r];
    if (row.size() != samples.names.size() ||
        !std::ranges::all_of(row, [](double x) { return std::abs(x) < largest_sample; })) {
      throw input_error(fmt::format("sample {} needs a number below {} for each of the {} brackets",
                                    r + 1, largest_sample, samples.names.size()));
    }
  }
  if (samples.rows.size() > 1 &&
      std::ranges::count(samples.rows, samples.rows[0]) == std::ssize(samples.rows)) {
    throw input_error(
        "all the samples are the same; give each configuration's values, not the means");
  }
  // With fewer, some combination of the columns would seem not to vary at all.
  const size_t fewest = std::max(fewest_samples, 2 * samples.names.size());
  if (samples.rows.size() < fewest) {
    throw input_error(fmt::format("the variance of {} brackets needs {} samples or more, not {}",
                                  samples.names.size(), fewest, samples.rows.size()));
  }
}

std::vector<Combination> brackets_in(const BracketSamples& samples,
                                     const std::vector<std::string>& operators) {
  const std::vector<std::string> potentials = potentials_in(samples.names);
  const auto letter = [&](const std::string& potential) {
    if (potentials.size() == 1 && operators.size() == 2) return 'V';
    const auto found = std::ranges::find(operators, potential, potential_name);
    if (found == operators.end() || found == operators.begin()) {
      throw input_error(fmt::format("the brackets have the potentials {}, and the scheme has {}",
                                    fmt::join(potentials, ", "),
                                    fmt::join(operators.begin() + 1, operators.end(), ", ")));
    }
    return letter_of(found - operators.begin());
  };
  for (const std::string& potential : potentials) letter(potential);
  std::vector<Combination> brackets;
  for (const std::string& name : samples.names) {
    const Source source(name, "");
    brackets.push_back(parse_bracket(source, source.all(), letter));
  }
  return brackets;
}

// A symmetric scheme has no errors of other degrees.
bool can_be_error(const std::string& letters) {
  return letters.size() % 2 == 1 && letters.size() > 1;
}

// An upper triangle R with R^T R = A^T A, by the modified Gram-Schmidt process. Unlike that product
// it keeps its digits where the columns nearly cancel.
Eigen::MatrixXd triangular_factor(Eigen::MatrixXd a) {
  Eigen::MatrixXd r = Eigen::MatrixXd::Zero(a.cols(), a.cols());
  for (Eigen::Index i = 0; i < a.cols(); ++i) {
    r(i, i) = a.col(i).norm();
    if (r(i, i) == 0) continue;
    a.col(i) /= r(i, i);
    for (Eigen::Index j = i + 1; j < a.cols(); ++j) {
      r(i, j) = a.col(i).dot(a.col(j));
      a.col(j) -= r(i, j) * a.col(i);
    }
  }
  return r;
}

}  // namespace

double variance_of(const Eigen::VectorXd& values) {
  return (values.array() - values.mean()).square().sum() / static_cast<double>(values.size() - 1);
}

bool is_clearly_positive(const Eigen::VectorXd& values) {
  return values.mean() > std::sqrt(variance_of(values)) / 4;
}

SampledBasis::SampledBasis(const BracketSamples& samples, const std::vector<std::string>& operators)
    : algebra_(graded_algebra(Algebra::rkn, operators)) {
  check_rows(samples);
  const std::vector<Combination> brackets = brackets_in(samples, operators);
  for (const Combination& bracket : brackets) {
    for (const auto& [letters, weight] : bracket) {
      if (can_be_error(letters)) degree_ = std::max(degree_, static_cast<int>(letters.size()));
    }
  }
  algebra_->check_degree(degree_);
  for (int n = 3; n <= degree_; n += 2) {
    for (const BasisElement& element : algebra_->basis(n).elements) {
      elements_.push_back({element.letters});
    }
  }
  if (elements_.size() > limits::sampled_brackets) {
    throw limit_error(
        fmt::format("these operators have {} brackets through degree {}, and {} is the most",
                    elements_.size(), degree_, limits::sampled_brackets));
  }
  eliminate(samples, brackets);
  check_signs();
  spread_ = triangular_factor(values_.rowwise() - values_.colwise().mean()) /
            std::sqrt(static_cast<double>(values_.rows() - 1));
}

Eigen::VectorXd SampledBasis::coordinates_of(const Combination& bracket) const {
  Eigen::VectorXd vector = Eigen::VectorXd::Zero(std::ssize(elements_));
  for (const auto& [letters, weight] : bracket) {
    if (!can_be_error(letters)) continue;
    const auto first =
        std::ranges::find(elements_, std::ssize(letters), &Element::degree) - elements_.begin();
    for (const auto& [place, coordinate] : algebra_->coordinates(letters)) {
      vector[first + static_cast<Eigen::Index>(place)] +=
          static_cast<double>(weight) * Ball(coordinate, 64).to_complex().real();
    }
  }
  return vector;
}

void SampledBasis::eliminate(const BracketSamples& samples,
                             const std::vector<Combination>& brackets) {
  const Eigen::Index size = std::ssize(elements_);
  combinations_.setZero(size, size);
  values_.setZero(std::ssize(samples.rows), size);
  for (size_t c = 0; c < brackets.size(); ++c) {
    const Eigen::VectorXd whole = coordinates_of(brackets[c]);
    if (whole.norm() < least_coordinate) continue;
    Eigen::VectorXd column(values_.rows());
    for (Eigen::Index r = 0; r < column.size(); ++r) column[r] = samples.rows[r][c];
    Eigen::VectorXd rest = unsampled(whole);
    Eigen::VectorXd values = column - on_samples(whole);
    Eigen::Index pivot = 0;
    if (rest.cwiseAbs().maxCoeff(&pivot) < least_coordinate) {
      if (values.norm() <= repeat_tolerance * (values_.cwiseAbs() * whole.cwiseAbs()).norm()) {
        continue;
      }
      throw input_error(
          fmt::format("the bracket {} follows from the columns before it, but its numbers do not: "
                      "check its sign",
                      samples.names[c]));
    }
    values /= rest[pivot];
    rest /= rest[pivot];
    for (Eigen::Index j = 0; j < size; ++j) {
      const double share = combinations_(pivot, j);
      if (share == 0) continue;
      combinations_.col(j) -= share * rest;
      values_.col(j) -= share * values;
    }
    combinations_.col(pivot) = rest;
    values_.col(pivot) = values;
  }
}

void SampledBasis::check_signs() const {
  for (const char v : algebra_->alphabet().letters().substr(1)) {
    const std::string letters{v, 'T', v};
    if (const auto values = values_of(letters); values && is_clearly_positive(*values)) {
      throw input_error(
          fmt::format("{} is minus the square of the force, but the samples make it positive; {} "
                      "is plus that square",
                      bracket_text(letters), bracket_text({v, v, 'T'})));
    }
  }
}

Eigen::VectorXd SampledBasis::unsampled(const Eigen::VectorXd& error) const {
  return error - combinations_ * error;
}

std::optional<Eigen::VectorXd> SampledBasis::values_of(const std::string& letters) const {
  const Eigen::VectorXd bracket = coordinates_of({{letters, 1}});
  if (unsampled(bracket).norm() > least_coordinate) return {};
  return on_samples(bracket);
}

std::string SampledBasis::bracket_text(const std::string& letters) const {
  std::string text = algebra_->alphabet().with_names(right_nested_text(letters));
  std::ranges::replace(text, '[', '{');
  std::ranges::replace(text, ']', '}');
  return text;
}

std::vector<std::string> SampledBasis::bracket_texts(int degree) const {
  std::vector<std::string> texts;
  for (const BasisElement& element : algebra_->basis(degree).elements) {
    texts.push_back(bracket_text(element.letters));
  }
  return texts;
}

}  // namespace liestep::detail
