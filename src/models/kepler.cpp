// One Kepler period, step by step, in MPFR.
#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "base/work.hpp"
#include "liestep/check.hpp"
#include "math/ball.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"
#include "models/precession.hpp"
#include "scheme/factors.hpp"

namespace liestep {

using namespace detail;

namespace {

// Operations are in place, since the loop must not allocate.
class Float {
 public:
  Float(const ex& number, long bits) {
    mpfr_init2(get(), bits);
    arf_get_mpfr(get(), &approximate(number, bits).get()->real.mid, MPFR_RNDN);
  }
  Float(const Float& other) {
    mpfr_init2(get(), mpfr_get_prec(other.get()));
    mpfr_set(get(), other.get(), MPFR_RNDN);
  }
  Float& operator=(const Float&) = delete;
  ~Float() { mpfr_clear(get()); }

  mpfr_ptr get() { return &value_; }
  mpfr_srcptr get() const { return &value_; }
  double to_double() const { return mpfr_get_d(get(), MPFR_RNDN); }
  void set_product(const Float& a, const Float& b) { mpfr_mul(get(), a.get(), b.get(), MPFR_RNDN); }
  void set_difference(const Float& a, const Float& b) {
    mpfr_sub(get(), a.get(), b.get(), MPFR_RNDN);
  }
  void add_product(const Float& a, const Float& b) {
    mpfr_fma(get(), a.get(), b.get(), get(), MPFR_RNDN);
  }

 private:
  __mpfr_struct value_{};
};

using Vector = std::array<Float, 2>;

void set_dot(Float& result, const Vector& a, const Vector& b) {
  mpfr_fmma(result.get(), a[0].get(), b[0].get(), a[1].get(), b[1].get(), MPFR_RNDN);
}

void set_cross(Float& result, const Vector& a, const Vector& b) {
  mpfr_fmms(result.get(), a[0].get(), b[1].get(), a[1].get(), b[0].get(), MPFR_RNDN);
}

class Planet {
 public:
  Planet(const Orbit& orbit, long bits)
      : q_{Float(orbit.q[0], bits), Float(orbit.q[1], bits)},
        p_{Float(orbit.p[0], bits), Float(orbit.p[1], bits)},
        first_lenz_(q_),
        lenz_(q_),
        first_energy_(orbit_energy(orbit), bits),
        u_(q_[0]),
        a_(q_[0]),
        b_(q_[0]) {
    find_lenz(first_lenz_);
  }

  void drift(const Float& time) {
    for (size_t i = 0; i < 2; ++i) q_[i].add_product(time, p_[i]);
  }

  /// F = -q/r^3 and grad |F|^2 = -4 q/r^6, so this adds q (force/r^3 + gradient/r^6) to p.
  void kick(const Float& force, const Float& gradient) {
    find_inverse_distance();
    a_.set_product(u_, u_);
    a_.set_product(a_, u_);
    mpfr_fma(b_.get(), gradient.get(), a_.get(), force.get(), MPFR_RNDN);
    b_.set_product(b_, a_);
    for (size_t i = 0; i < 2; ++i) p_[i].add_product(b_, q_[i]);
  }

  double relative_energy_error() {
    find_inverse_distance();
    set_dot(a_, p_, p_);
    mpfr_div_2ui(a_.get(), a_.get(), 1, MPFR_RNDN);
    a_.set_difference(a_, u_);
    a_.set_difference(a_, first_energy_);
    return a_.to_double() / first_energy_.to_double();
  }

  double rotation() {
    find_lenz(lenz_);
    set_cross(a_, first_lenz_, lenz_);
    set_dot(b_, first_lenz_, lenz_);
    return std::atan2(a_.to_double(), b_.to_double());
  }

 private:
  void find_inverse_distance() {
    set_dot(u_, q_, q_);
    mpfr_rec_sqrt(u_.get(), u_.get(), MPFR_RNDN);
  }

  // p x L - q/r.
  void find_lenz(Vector& lenz) {
    find_inverse_distance();
    set_cross(a_, q_, p_);
    mpfr_fmms(lenz[0].get(), p_[1].get(), a_.get(), q_[0].get(), u_.get(), MPFR_RNDN);
    mpfr_fmma(lenz[1].get(), p_[0].get(), a_.get(), q_[1].get(), u_.get(), MPFR_RNDN);
    mpfr_neg(lenz[1].get(), lenz[1].get(), MPFR_RNDN);
  }

  Vector q_;
  Vector p_;
  Vector first_lenz_;
  Vector lenz_;
  Float first_energy_;
  Float u_;
  Float a_;
  Float b_;
};

void check_request(const Scheme& scheme, const Orbit& orbit, const KeplerOptions& options) {
  if (options.steps < 1 || options.steps > limits::kepler_steps || options.samples < 1) {
    throw limit_error(fmt::format("the steps must be from 1 to {}", limits::kepler_steps));
  }
  if (options.steps * std::ssize(scheme.factors()) > limits::kepler_stages) {
    throw limit_error(
        fmt::format("the steps times the stages may be {} at most", limits::kepler_stages));
  }
  require_numbers(scheme, "integrating");
  if (is_complex(scheme)) throw input_error("a Kepler orbit needs a scheme with real coefficients");
  check_orbit(orbit);
  if (orbit.eccentricity().is_zero()) {
    throw input_error("a circle has no perihelion that could precess");
  }
}

}  // namespace

KeplerRun kepler(const Scheme& scheme, const Orbit& orbit, const KeplerOptions& options) {
  require_two_operators(scheme, "the Kepler problem");
  const std::vector<Stage> stages = require_stages(scheme, "integrating");
  check_request(scheme, orbit, options);
  const Order order = order_of(scheme, Algebra::rkn);
  if (order.value == 0) throw input_error("the scheme's drifts and kicks must each add up to 1");
  const ex h =
      2 * GiNaC::Pi * principal_power(-2 * orbit_energy(orbit), ex(-3) / 2) / options.steps;
  KeplerRun run{order.value, to_double(h), {{}}, 0, {}};
  const double scale = std::pow(run.step, order.value);
  // The energy error after a period is some powers of 1/steps below h^order.
  const long bits = 100 + std::lround((2 * order.value + 3) * std::log2(options.steps));

  std::vector<Vector> weights;
  for (const Stage& stage : stages) {
    weights.push_back({Float((stage.drift ? h : -h) * stage.weight, bits),
                       Float(-4 * GiNaC::pow(h, 3) * stage.gradient, bits)});
  }
  Planet planet(orbit, bits);
  const long stride = (options.steps + options.samples - 1) / options.samples;
  for (long n = 1; n <= options.steps; ++n) {
    if (n % 1024 == 0) {
      report_progress("steps", static_cast<double>(n) / static_cast<double>(options.steps));
    }
    for (size_t i = 0; i < stages.size(); ++i) {
      stages[i].drift ? planet.drift(weights[i][0]) : planet.kick(weights[i][0], weights[i][1]);
    }
    const double energy = planet.relative_energy_error() / scale;
    if (!std::isfinite(energy)) throw input_error("the orbit left all bounds; take more steps");
    if (std::abs(energy) > std::abs(run.peak_energy_error)) run.peak_energy_error = energy;
    if (n % stride != 0 && n != options.steps) continue;
    run.curve.push_back({static_cast<double>(n) / static_cast<double>(options.steps),
                         planet.rotation() / scale, energy});
  }
  const double peak = std::abs(run.peak_energy_error) * scale;
  if (peak > 0.1) {
    run.warning = "the steps are too long to resolve the perihelion";
  } else if (!order.doubt.empty()) {
    run.warning = "the digits of the coefficients cannot decide the order";
  } else if (order.digits && std::pow(10.0, -*order.digits) > 1e-4 * peak) {
    run.warning = fmt::format(
        "the coefficients hold to only {} digits, which may show at this step; "
        "refine them",
        *order.digits);
  }
  return run;
}

}  // namespace liestep
