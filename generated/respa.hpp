// A splitting integrator for 3 operators, written by liestep 0.1.0.
// It depends on none of liestep's libraries.
//
// Operators: T, V1, V2. On forces, T is p^2/2m and the others are potentials.
// Product: V1(1/2) (V2(1/(2*m)) T(1/m) V2(1/(2*m)))^m V1(1/2)
// Order: 2.
// Cost: 1 force of V1, m forces of V2 a step.
// On flows: m calls of T, 1 call of V1, m + 1 calls of V2 a step.
// Leading errors:
//   e_TTV1 = 1/12
//   e_TTV2 = 1/(12*m^2)
//   e_V1TV1 = 1/24
//   e_V1TV2 = 1/12
//   e_V2TV2 = 1/(24*m^2)
// Command: liestep emit 'V1(1/2) (V2(1/(2*m)) T(1/m) V2(1/(2*m)))^m V1(1/2)' --operators
//   T,V1,V2 --name respa
#ifndef LIESTEP_respa_8322B2CE
#define LIESTEP_respa_8322B2CE

#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <utility>

/// The weights of the first flow (t), the others (v) and the gradients (u).
template <class Real>
struct respa_coefficients {
  using Scalar = Real;
  std::array<Scalar, 1> t;
  std::array<Scalar, 4> v;
  std::array<long long, 1> counts;

  explicit respa_coefficients(const Real& par_m) {
    const Scalar tmp1 = Real(1) / par_m;
    counts[0] = count_of(par_m);
    t[0] = tmp1;
    v[0] = Real(1) / 2;
    v[1] = Real(1) / 2 * tmp1;
    v[2] = tmp1;
    v[3] = Real(1);
    Scalar sum = Real(0);
    for (const Scalar& weight : t) sum += weight * Real(0);
    for (const Scalar& weight : v) sum += weight * Real(0);
    if (sum != Real(0)) throw std::domain_error("respa: a weight is not finite");
  }

  static long long count_of(const Scalar& value) {
    const Real size = value;
    const long long count = size >= 1 && size <= Real(1000000000) ? static_cast<long long>(size) : 1;
    if (value != Real(count)) {
      throw std::domain_error("respa: a count is no whole number from 1 to 1000000000");
    }
    return count;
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
class respa_flows {
 public:
  using Scalar = typename respa_coefficients<Real>::Scalar;

  explicit respa_flows(const Real& par_m) : c_(par_m) {}

  /// flow_X(dt) is exp(dt X).
  template <class Flow_T, class Flow_V1, class Flow_V2>
  void advance(Flow_T&& flow_T, Flow_V1&& flow_V1, Flow_V2&& flow_V2,
            const Real& h, long long n_steps) const {
    if (n_steps < 1) return;
    call_flow(flow_V1, Scalar(c_.v[0] * h));
    for (long long n = 1; n <= n_steps; ++n) {
      call_flow(flow_V2, Scalar(c_.v[1] * h));
      flow_T(Scalar(c_.t[0] * h));
      for (long long i1 = 1; i1 < c_.counts[0]; ++i1) {
        call_flow(flow_V2, Scalar(c_.v[2] * h));
        flow_T(Scalar(c_.t[0] * h));
      }
      call_flow(flow_V2, Scalar(c_.v[1] * h));
      if (n == n_steps) break;  // what follows joins two rounds
      call_flow(flow_V1, Scalar(c_.v[3] * h));
    }
    call_flow(flow_V1, Scalar(c_.v[0] * h));
  }

 private:
  /// A flow that has no gradient in this scheme may take a gradient_dt, which is 0, or not.
  template <class Flow>
  static void call_flow(Flow& flow, const Scalar& dt) {
    if constexpr (std::is_invocable_v<Flow&, Scalar>) {
      flow(Scalar(dt));
    } else {
      flow(Scalar(dt), Scalar(0));
    }
  }

  respa_coefficients<Real> c_;
};

/// State is anything with size() and [], such as std::array, std::vector or an Eigen vector.
/// Each potential has its System, which has force(q, f), or is called as system(q, f).
template <class State>
class respa {
 public:
  using Real = std::decay_t<decltype(std::declval<State&>()[0])>;

  explicit respa(const Real& par_m) : c_(par_m) {}

  /// One for each coordinate; they are 1 until then.
  void set_masses(const State& masses) {
    inverse_masses_ = masses;
    for (Index i = 0; i < masses.size(); ++i) inverse_masses_[i] = Real(1) / masses[i];
    has_masses_ = true;
  }

  template <class System_V1, class System_V2>
  void advance(System_V1&& system_V1, System_V2&& system_V2, State& q, State& p, const Real& h, long long n_steps) {
    if (n_steps < 1) return;
    run(q, p, [&](auto masses) { steps(system_V1, system_V2, masses, q, p, h, n_steps, true); });
  }

  /// Calls observer(q, p, n) after each step n = 1, 2, ..., at no cost in forces.
  template <class System_V1, class System_V2, class Observer>
  void advance(System_V1&& system_V1, System_V2&& system_V2, State& q, State& p, const Real& h, long long n_steps,
               Observer&& observer) {
    run(q, p, [&](auto masses) {
      for (long long n = 1; n <= n_steps; ++n) {
        steps(system_V1, system_V2, masses, q, p, h, 1, n == 1);
        observer(std::as_const(q), std::as_const(p), n);
      }
    });
  }

 private:
  using Index = decltype(std::declval<const State&>().size());

  /// A potential's force, where it was last evaluated.
  struct HeldForce {
    State f{};
  };

  template <class System_V1, class System_V2, class Masses>
  void steps(System_V1& system_V1, System_V2& system_V2, Masses masses, State& q, State& p, const Real h,
             long long n_steps, bool fresh) {
    // Unless it is fresh, the last step left the force here.
    if (fresh) force(system_V1, q, held_[0].f);
    kick_drift(masses, q, p, held_[0], c_.v[0] * h, Real(0));
    // Unless it is fresh, the last step left the force here.
    if (fresh) force(system_V2, q, held_[1].f);
    kick_drift(masses, q, p, held_[1], c_.v[1] * h, c_.t[0] * h);
    for (long long n = 1; n <= n_steps; ++n) {
      for (long long i1 = 1; i1 < c_.counts[0]; ++i1) {
        force(system_V2, q, held_[1].f);
        kick_drift(masses, q, p, held_[1], c_.v[2] * h, c_.t[0] * h);
      }
      if (n == n_steps) break;  // what follows joins two rounds
      force(system_V1, q, held_[0].f);
      kick_drift(masses, q, p, held_[0], c_.v[3] * h, Real(0));
      force(system_V2, q, held_[1].f);
      kick_drift(masses, q, p, held_[1], c_.v[2] * h, c_.t[0] * h);
    }
    force(system_V1, q, held_[0].f);
    kick_drift(masses, q, p, held_[0], c_.v[0] * h, Real(0));
    force(system_V2, q, held_[1].f);
    kick_drift(masses, q, p, held_[1], c_.v[1] * h, Real(0));
  }

  /// Sizes the work space, so that the loops allocate nothing.
  template <class Work>
  void run(const State& q, const State& p, Work work) {
    if (p.size() != q.size() || (has_masses_ && inverse_masses_.size() != q.size())) {
      throw std::invalid_argument("respa: q, p and the masses differ in size");
    }
    for (HeldForce& held : held_) {
      if (held.f.size() != q.size()) held.f = q;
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

  respa_coefficients<Real> c_;
  bool has_masses_ = false;
  State inverse_masses_{};
  std::array<HeldForce, 2> held_{};
};

#endif
