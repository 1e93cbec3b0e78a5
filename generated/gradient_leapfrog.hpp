// A splitting integrator for H = p^2/2m + V(q), written by liestep 0.1.0.
// It depends on none of liestep's libraries.
//
// Scheme: gradient-leapfrog. Leapfrog with a force gradient of weight alpha
// Source: Scuro, Chin, arXiv math-ph/0411086, eq. 5.1
// Product: T(1/2) V(1, alpha) T(1/2)
// Order: 2.
// Cost: 1 force and 1 gradient a step.
// Leading errors:
//   e_TTV = -1/24
//   e_VTV = (12*alpha - 1)/12
// Command: liestep emit gradient-leapfrog
#ifndef LIESTEP_gradient_leapfrog_CCE5B9A9
#define LIESTEP_gradient_leapfrog_CCE5B9A9

#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <utility>

/// The weights of the drifts (t), the kicks (v) and the gradients (u).
template <class Real>
struct gradient_leapfrog_coefficients {
  using Scalar = Real;
  std::array<Scalar, 2> t;
  std::array<Scalar, 1> v;
  std::array<Scalar, 1> u;

  explicit gradient_leapfrog_coefficients(const Real& alpha) {
    t[0] = Real(1) / 2;
    t[1] = Real(1);
    v[0] = Real(1);
    u[0] = alpha;
    Scalar sum = Real(0);
    for (const Scalar& weight : t) sum += weight * Real(0);
    for (const Scalar& weight : v) sum += weight * Real(0);
    for (const Scalar& weight : u) sum += weight * Real(0);
    if (sum != Real(0)) throw std::domain_error("gradient_leapfrog: a weight is not finite");
  }

  /// The compiler rounds a literal best. A longer type gets all its digits from the text.
  static Real decimal([[maybe_unused]] long double literal, [[maybe_unused]] const char* text) {
    if constexpr (std::is_same_v<Real, float> || std::is_same_v<Real, double> ||
                  std::is_same_v<Real, long double>) {
      return static_cast<Real>(literal);
    } else {
      return decimal(text);
    }
  }

  static Real decimal(const char* text) {
    constexpr bool narrow = std::is_same_v<Real, float> || std::is_same_v<Real, double>;
    using Wide = std::conditional_t<narrow, long double, Real>;
    const bool negative = *text == '-';
    const char* point = text + negative;
    Wide whole = 0;
    for (; *point != '.'; ++point) whole = whole * 10 + Wide(*point - '0');
    const char* digit = point;
    while (digit[1] != '\0') ++digit;
    Wide part = 0;
    for (; digit != point; --digit) part = (part + Wide(*digit - '0')) / 10;
    whole += part;
    return static_cast<Real>(negative ? Wide(-whole) : whole);
  }
};

/// The scheme on flows of your own.
template <class Real = double>
class gradient_leapfrog_flows {
 public:
  using Scalar = typename gradient_leapfrog_coefficients<Real>::Scalar;

  explicit gradient_leapfrog_flows(const Real& alpha) : c_(alpha) {}

  /// drift(dt) is exp(dt T); kick(dt, gradient_dt) is exp(dt V + gradient_dt [V,[T,V]]).
  template <class Drift, class Kick>
  void advance(Drift&& drift, Kick&& kick, const Real& h, long long n_steps) const {
    if (n_steps < 1) return;
    const Real h3 = h * h * h;
    drift(Scalar(c_.t[0] * h));
    for (long long n = 1; n < n_steps; ++n) {
      kick(Scalar(c_.v[0] * h), Scalar(c_.u[0] * h3));
      drift(Scalar(c_.t[1] * h));
    }
    kick(Scalar(c_.v[0] * h), Scalar(c_.u[0] * h3));
    drift(Scalar(c_.t[0] * h));
  }

 private:
  /// A flow that has no gradient in this scheme may take a gradient_dt, which is 0, or not.
  template <class Flow>
  static void call_flow(Flow& flow, const Scalar& dt) {
    if constexpr (!std::is_invocable_v<Flow&, Scalar, Scalar>) {
      flow(Scalar(dt));
    } else {
      flow(Scalar(dt), Scalar(0));
    }
  }

  gradient_leapfrog_coefficients<Real> c_;
};

/// State is anything with size() and [], such as std::array, std::vector or an Eigen vector.
/// System has force(q, f), or is called as system(q, f).
/// It also has force_gradient(q, f, g), which sets g = 2 (dF/dq) f: that is grad |F|^2.
template <class State>
class gradient_leapfrog {
 public:
  using Real = std::decay_t<decltype(std::declval<State&>()[0])>;

  explicit gradient_leapfrog(const Real& alpha) : c_(alpha) {}

  /// One for each coordinate; they are 1 until then. force_gradient then gets F/m as its f.
  void set_masses(const State& masses) {
    inverse_masses_ = masses;
    for (Index i = 0; i < masses.size(); ++i) inverse_masses_[i] = Real(1) / masses[i];
    has_masses_ = true;
  }

  template <class System>
  void advance(System&& system, State& q, State& p, const Real& h, long long n_steps) {
    if (n_steps < 1) return;
    run(q, p, [&](auto masses) { steps(system, masses, q, p, h, n_steps, true); });
  }

  /// Calls observer(q, p, n) after each step n = 1, 2, ..., at no cost in forces.
  template <class System, class Observer>
  void advance(System&& system, State& q, State& p, const Real& h, long long n_steps,
               Observer&& observer) {
    run(q, p, [&](auto masses) {
      for (long long n = 1; n <= n_steps; ++n) {
        steps(system, masses, q, p, h, 1, n == 1);
        observer(std::as_const(q), std::as_const(p), n);
      }
    });
  }

 private:
  using Index = decltype(std::declval<const State&>().size());

  /// A potential's force and gradient, where it was last evaluated.
  struct HeldForce {
    State f{};
    State g{};
  };

  template <class System, class Masses>
  void steps(System& system, Masses masses, State& q, State& p, const Real h,
             long long n_steps, bool /*fresh*/) {
    const Real h3 = h * h * h;
    drift(masses, q, p, c_.t[0] * h);
    for (long long n = 1; n < n_steps; ++n) {
      force(system, q, held_[0].f);
      gradient(system, masses, q, held_[0]);
      kick_drift(masses, q, p, held_[0], c_.v[0] * h, c_.u[0] * h3, c_.t[1] * h);
    }
    force(system, q, held_[0].f);
    gradient(system, masses, q, held_[0]);
    kick_drift(masses, q, p, held_[0], c_.v[0] * h, c_.u[0] * h3, c_.t[0] * h);
  }

  /// Sizes the work space, so that the loops allocate nothing.
  template <class Work>
  void run(const State& q, const State& p, Work work) {
    if (p.size() != q.size() || (has_masses_ && inverse_masses_.size() != q.size())) {
      throw std::invalid_argument("gradient_leapfrog: q, p and the masses differ in size");
    }
    for (HeldForce& held : held_) {
      if (held.f.size() != q.size()) held.f = held.g = x_ = q;
    }
    has_masses_ ? work(std::true_type()) : work(std::false_type());
  }

  template <class Masses>
  Real over_mass(Masses, const Real& value, [[maybe_unused]] Index i) const {
    if constexpr (Masses::value) return value * inverse_masses_[i];
    return value;
  }

  template <class System>
  static void force(System& system, const State& q, State& f) {
    if constexpr (std::is_invocable_v<System&, const State&, State&>) {
      system(q, f);
    } else {
      system.force(q, f);
    }
  }

  template <class System, class Masses>
  void gradient(System& system, Masses masses, const State& q, HeldForce& held) {
    for (Index i = 0; masses && i < q.size(); ++i) x_[i] = over_mass(masses, held.f[i], i);
    system.force_gradient(q, std::as_const(masses ? x_ : held.f), held.g);
  }

  template <class Masses>
  void drift(Masses masses, State& q, const State& p, const Real t) {
    for (Index i = 0; i < q.size(); ++i) {
      q[i] += t * over_mass(masses, p[i], i);
    }
  }

  template <class Masses>
  void kick_drift(Masses masses, State& q, State& p, const HeldForce& held, const Real v,
                  const Real t) {
    for (Index i = 0; i < q.size(); ++i) {
      p[i] += v * held.f[i];
      q[i] += t * over_mass(masses, p[i], i);
    }
  }

  template <class Masses>
  void kick_drift(Masses masses, State& q, State& p, const HeldForce& held, const Real v,
                  const Real u, const Real t) {
    for (Index i = 0; i < q.size(); ++i) {
      p[i] += v * held.f[i] + u * held.g[i];
      q[i] += t * over_mass(masses, p[i], i);
    }
  }

  gradient_leapfrog_coefficients<Real> c_;
  bool has_masses_ = false;
  State inverse_masses_{};
  std::array<HeldForce, 1> held_{};
  State x_{};
};

namespace boost {
template <class T>
class reference_wrapper;
namespace numeric::odeint {
struct stepper_tag;
}
}  // namespace boost

/// For Boost.Odeint's integrate functions, whose state is then a pair of q and p.
template <class State>
class gradient_leapfrog_odeint : public gradient_leapfrog<State> {
 public:
  using gradient_leapfrog<State>::gradient_leapfrog;
  using value_type = typename gradient_leapfrog<State>::Real;
  using time_type = value_type;
  using state_type = std::pair<State, State>;
  using deriv_type = state_type;
  using order_type = unsigned short;
  using stepper_category = boost::numeric::odeint::stepper_tag;

  order_type order() const { return 2; }

  template <class System>
  void do_step(System system, State& q, State& p, const time_type& /*time*/, const time_type& h) {
    this->advance(unwrap(system), q, p, h, 1);
  }

  template <class System, class Pair>
  void do_step(System system, Pair&& state, const time_type& /*time*/, const time_type& h) {
    this->advance(unwrap(system), state.first, state.second, h, 1);
  }

  template <class System, class In, class Out>
  void do_step(System system, const In& in, const time_type& /*time*/, Out&& out,
               const time_type& h) {
    State& q = out.first;
    State& p = out.second;
    q = unwrap(in.first);
    p = unwrap(in.second);
    this->advance(unwrap(system), q, p, h, 1);
  }

 private:
  template <class T>
  static T& unwrap(T& value) { return value; }
  template <class T>
  static T& unwrap(std::reference_wrapper<T> value) { return value.get(); }
  template <class T>
  static T& unwrap(boost::reference_wrapper<T> value) { return value.get(); }
};

#endif
