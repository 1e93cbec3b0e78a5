#include "hmc/shadow_error.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "hmc/scales.hpp"
#include "liestep/expand.hpp"
#include "math/symbols.hpp"
#include "numeric/bounded_step.hpp"
#include "numeric/random.hpp"
#include "order/expansion.hpp"
#include "scheme/cost.hpp"
#include "scheme/factors.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

// Larger weights bring large terms of the degrees that were not sampled.
constexpr double largest_weight = 2;
// A forward weight is pushed back from this near to zero, by rows so much heavier than the error.
constexpr double forward_margin = 1e-3;
constexpr double forward_stiffness = 1e3;
constexpr int cancelling_starts = 8;

// Coefficients below this count as zero: 1e-5 at degree 3, and 1e-8 at degree 5. Rounded decimals
// leave less, and the leading errors of the best schemes are larger.
double negligible_at(int degree) { return std::pow(10, -1.5 * degree - 0.5); }

// The product without the other potentials, and with V for this one.
Steps with_only(const Steps& product, char potential) {
  Steps kept;
  for (Step part : product) {
    part.steps = with_only(part.steps, potential);
    Factor exponent;
    for (const auto& [word, weight] : part.exponent) {
      if (word.find_first_not_of(std::string{'T', potential}) != std::string::npos) continue;
      std::string letters = word;
      std::ranges::replace(letters, potential, 'V');
      exponent[letters] = weight;
    }
    part.exponent = exponent;
    if (!exponent.empty() || !part.steps.empty()) kept.push_back(part);
  }
  return kept;
}

}  // namespace

ShadowError::ShadowError(const Scheme& family, const SampledBasis& basis, const HmcOptions& options)
    : family_(family),
      basis_(basis),
      size_(std::ssize(basis.elements())),
      with_next_(size_),
      weight_symbols_(weight_symbols(family)),
      count_symbols_(count_symbols(family)) {
  if (count_symbols_.size() >= limits::time_scales) {
    throw limit_error(
        fmt::format("{} has more than {} inner counts", family.name, limits::time_scales - 1));
  }
  const std::vector<OperatorCost> costs = costs_of(family, Algebra::rkn);
  if (costs.empty()) {
    throw input_error(fmt::format("{} is no product of drifts and kicks", family.name));
  }
  Tape tape;
  for (const ex& x : weight_symbols_) tape.input(x);
  for (const ex& x : count_symbols_) tape.input(x);
  ExpandOptions in_rkn;
  in_rkn.algebra = Algebra::rkn;
  std::vector<Node> outputs;
  for (const LieTerm& term : expand(family, basis.degree(), in_rkn).terms()) {
    if (term.degree > 1 && term.degree % 2 == 1) outputs.push_back(tape(term.coefficient));
  }
  outputs.push_back(tape(work_of(costs, options.prices)));
  if (options.forward) {
    for (const ex& weight : weights_of(family)) {
      if (!weight.is_zero()) outputs.push_back(tape(weight));
    }
  }
  function_.emplace(tape, outputs);
  while (degree_ < basis.degree() && unsampled(degree_ + 2).empty()) degree_ += 2;
  missing_ = find_missing();
  if (!missing_.empty()) return;
  const std::vector<Node> next = next_degree(tape);
  outputs.insert(outputs.begin() + size_, next.begin(), next.end());
  with_next_ += std::ssize(next);
  function_.emplace(tape, outputs);
}

// Each potential is taken alone with T. The terms that mix them are far more, and of like size.
std::vector<Node> ShadowError::next_degree(Tape& tape) const {
  std::vector<Node> terms;
  for (size_t place = 1; place < basis_.operators().size(); ++place) {
    const double deviation = next_deviation(basis_, degree_, letter_of(place));
    if (deviation == 0) continue;
    const Scheme alone =
        Scheme::of_steps({"T", "V"}, with_only(family_.product(), letter_of(place)));
    const Node scale = tape.constant(to_ball(deviation).to_exact());
    Expansion<Node> expansion(tape, alone, /*symmetric=*/true);
    for (const Node term : expansion.coefficients(Algebra::rkn, degree_ + 2)) {
      terms.push_back(scale * term);
    }
  }
  return terms;
}

Member ShadowError::random_member(int number) const {
  Random random(1, static_cast<uint64_t>(number));
  Member member{std::vector<double>(weight_symbols_.size()), std::vector(count_symbols_.size(), 1)};
  for (double& weight : member.weights) weight = random.between(0.02, 0.4);
  return member;
}

Eigen::VectorXd ShadowError::evaluate(const Member& member) {
  std::vector<double> point = member.weights;
  point.insert(point.end(), member.counts.begin(), member.counts.end());
  const std::vector<double> values = function_.value()(point);
  return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values));
}

Eigen::VectorXd ShadowError::powers(double h) const {
  Eigen::VectorXd result(size_);
  for (Eigen::Index i = 0; i < size_; ++i) {
    const int degree = basis_.elements()[i].degree();
    result[i] = degree <= degree_ ? std::pow(h, degree - 1) : 0;
  }
  return result;
}

std::vector<std::string> ShadowError::unsampled(int degree) {
  if (degree > basis_.degree()) return basis_.bracket_texts(degree);
  Eigen::VectorXd largest = Eigen::VectorXd::Zero(size_);
  for (int trial = 1; trial <= 3; ++trial) {
    Member member = random_member(trial);
    std::ranges::fill(member.counts, trial);
    largest = largest.cwiseMax(basis_.unsampled(evaluate(member).head(size_)).cwiseAbs());
  }
  std::vector<std::string> brackets;
  for (Eigen::Index i = 0; i < size_; ++i) {
    const SampledBasis::Element& element = basis_.elements()[i];
    if (element.degree() == degree && largest[i] > negligible_at(degree)) {
      brackets.push_back(basis_.bracket_text(element.letters));
    }
  }
  return brackets;
}

bool ShadowError::can_cancel(const std::function<bool(const std::string&)>& is_chosen) {
  Eigen::MatrixXd map = Eigen::MatrixXd::Zero(size_, size_);
  for (Eigen::Index i = 0; i < size_; ++i) {
    const SampledBasis::Element& element = basis_.elements()[i];
    if (element.degree() <= degree_ && is_chosen(element.letters)) {
      map(i, i) = 1 / negligible_at(element.degree());
    }
  }
  for (int start = 0; start < (weight_symbols_.empty() ? 1 : cancelling_starts); ++start) {
    Member member = random_member(start);
    // Every other start has negative weights too.
    for (size_t j = 0; j < member.weights.size() && start % 2 == 1; ++j) {
      member.weights[j] = 8 * member.weights[j] - 1.5;
    }
    if (least_squares(member, map) < 1 && terms_of(member).allowed) return true;
  }
  return false;
}

std::vector<std::string> ShadowError::find_missing() {
  bool cancels = degree_ == 1;
  if (degree_ > 3) cancels = can_cancel([](const std::string&) { return true; });
  // If one time scale has order 4, its step would seem to be free.
  for (size_t place = 1; place < basis_.operators().size() && degree_ == 3 && !cancels; ++place) {
    cancels = can_cancel([own = std::string{'T', letter_of(place)}](const std::string& letters) {
      return letters.find_first_not_of(own) == std::string::npos;
    });
  }
  return cancels ? unsampled(degree_ + 2) : std::vector<std::string>();
}

double ShadowError::Terms::variance(double h) const {
  double sum = 0;
  for (size_t k = variance_series.size(); k-- > 0;) sum = sum * h * h + variance_series[k];
  return std::max(sum, 0.0) * std::pow(h, 4);
}

ShadowError::Terms ShadowError::terms_of(const Member& member) {
  const Eigen::VectorXd values = evaluate(member);
  const int degrees = degree_ / 2;
  std::vector<Eigen::VectorXd> parts(degrees, Eigen::VectorXd::Zero(size_));
  for (Eigen::Index i = 0; i < size_ && basis_.elements()[i].degree() <= degree_; ++i) {
    parts[basis_.elements()[i].degree() / 2 - 1][i] = values[i];
  }
  for (Eigen::VectorXd& part : parts) part = basis_.spread() * part;
  Terms terms{std::vector<double>(2UL * degrees + 1), values[with_next_],
              values.allFinite() && (values.tail(values.size() - with_next_).array() >= 0).all()};
  for (int a = 0; a < degrees; ++a) {
    for (int b = 0; b < degrees; ++b) terms.variance_series[a + b] += parts[a].dot(parts[b]);
  }
  terms.variance_series.back() = values.segment(size_, with_next_ - size_).squaredNorm();
  return terms;
}

Eigen::VectorXd ShadowError::on_samples(const Member& member, double h) {
  return basis_.on_samples(evaluate(member).head(size_).cwiseProduct(powers(h)));
}

void ShadowError::minimize(Member& member, double h) {
  Eigen::MatrixXd map =
      Eigen::MatrixXd::Identity(with_next_, with_next_) * std::pow(h, degree_ + 1);
  map.topLeftCorner(size_, size_) = basis_.spread() * powers(h).asDiagonal();
  least_squares(member, map);
}

// Levenberg and Marquardt's method, within the bounds on the weights.
double ShadowError::least_squares(Member& member, const Eigen::MatrixXd& map) {
  const Eigen::Index unknowns = std::ssize(member.weights);
  const auto outputs = static_cast<Eigen::Index>(function_.value().rows());
  const Eigen::Index signs = outputs - with_next_ - 1;
  const double unit = (map * evaluate(member).head(with_next_)).norm();
  if (unknowns == 0 || !(unit > 0)) return unit;
  const auto rows_at = [&](const Member& point) {
    const Eigen::VectorXd values = evaluate(point);
    Eigen::VectorXd rows(with_next_ + signs);
    rows.head(with_next_) = map * values.head(with_next_) / unit;
    rows.tail(signs) = forward_stiffness * (values.tail(signs).array() - forward_margin).min(0);
    return rows;
  };
  Eigen::VectorXd rows = rows_at(member);
  double damping = 1;
  for (int iteration = 0; iteration < 100; ++iteration) {
    const std::vector<double> entries = function_.value().jacobian();
    const Eigen::MatrixXd all =
        Eigen::Map<const Eigen::MatrixXd>(entries.data(), std::ssize(entries) / outputs, outputs)
            .topRows(unknowns)
            .transpose();
    Eigen::MatrixXd slopes = Eigen::MatrixXd::Zero(rows.size(), unknowns);
    slopes.topRows(with_next_) = map * all.topRows(with_next_) / unit;
    for (Eigen::Index i = with_next_; i < rows.size(); ++i) {
      if (rows[i] < 0) slopes.row(i) = forward_stiffness * all.row(i + 1);
    }
    const Eigen::ArrayXd x = Eigen::Map<const Eigen::ArrayXd>(member.weights.data(), unknowns);
    const double before = rows.norm();
    for (; damping < 1e6 && slopes.allFinite(); damping *= 4) {
      const Eigen::VectorXd step =
          bounded_step(slopes, -rows, damping * before, (-largest_weight - x).min(0),
                       (largest_weight - x).max(0));
      Member moved = member;
      for (Eigen::Index j = 0; j < unknowns; ++j) moved.weights[j] += step[j];
      if (const Eigen::VectorXd there = rows_at(moved); there.norm() < before) {
        member = moved;
        rows = there;
        break;
      }
    }
    damping /= 3;
    if (!(rows.norm() < before * (1 - 1e-7)) || rows.norm() < 1e-14) break;
  }
  return rows.head(with_next_).norm() * unit;
}

}  // namespace liestep::detail
