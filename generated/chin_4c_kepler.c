// A splitting integrator for H = p^2/2m + V(q), written by liestep 0.1.0.
// It depends on none of liestep's libraries.
//
// Scheme: chin-4c. Chin's algorithm C: 4ACB with t0 = 1/6 and alpha = 0
// Source: Chin, Phys. Lett. A 226, 344, 1997
// Product: T(1/6) V(3/8) T(1/3) V(1/4, 1/192) T(1/3) V(3/8) T(1/6)
// Order: 4.
// Cost: 3 forces and 1 gradient a step.
// Leading errors:
//   e_TTTTV = -7/51840
//   e_VTTTV = -1/8640
//   e_TTVTV = -1/1920
//   e_VTVTV = -7/15360
// Command: liestep emit chin-4c --lang c --potential '-1/sqrt(q1^2+q2^2)' --self-test
#ifndef LIESTEP_chin_4c_18A33F16
#define LIESTEP_chin_4c_18A33F16

#include <stddef.h>
#include <tgmath.h>

// Define LIESTEP_REAL as float or long double for another precision.
#ifdef LIESTEP_REAL
typedef LIESTEP_REAL chin_4c_real;
#else
typedef double chin_4c_real;
#endif
typedef chin_4c_real chin_4c_scalar;
#define Real(x) ((chin_4c_real)(x))

typedef struct {
  // Passed on to your functions.
  void *data;
  // Set these after chin_4c_init. The work space holds 5 * size numbers.
  size_t size;
  chin_4c_real *work;
  // force_gradient sets g = 2 (dF/dq) f, which is grad |F|^2; with masses f is F/m.
  void (*force)(const chin_4c_real *q, chin_4c_real *f, void *data);
  void (*force_gradient)(const chin_4c_real *q, const chin_4c_real *f, chin_4c_real *g, void *data);
  // One for each coordinate, or NULL for masses of 1.
  const chin_4c_real *masses;
  // The weights of the drifts (t), the kicks (v) and the gradients (u).
  chin_4c_scalar t[2];
  chin_4c_scalar v[2];
  chin_4c_scalar u[1];
} chin_4c;

// Returns 0, or 1 if a weight is not finite.
static inline int chin_4c_init(chin_4c *s) {
  *s = (chin_4c){0};
  s->t[0] = Real(1) / 6;
  s->t[1] = Real(1) / 3;
  s->v[0] = Real(3) / 8;
  s->v[1] = Real(1) / 4;
  s->u[0] = Real(1) / 192;
  chin_4c_scalar sum = 0;
  for (size_t i = 0; i < 2; ++i) sum += 0 * s->t[i];
  for (size_t i = 0; i < 2; ++i) sum += 0 * s->v[i];
  for (size_t i = 0; i < 1; ++i) sum += 0 * s->u[i];
  return sum != 0;
}

// drift(dt) is exp(dt T); kick(dt, gradient_dt) is exp(dt V + gradient_dt [V,[T,V]]).
static inline void chin_4c_advance_flows(
    const chin_4c *s,
    void (*drift)(chin_4c_scalar dt, void *data),
    void (*kick)(chin_4c_scalar dt, chin_4c_scalar gradient_dt, void *data),
    chin_4c_real h, long n_steps) {
  if (n_steps < 1) return;
  const chin_4c_real h3 = h * h * h;
  drift(s->t[0] * h, s->data);
  for (long n = 1; n <= n_steps; ++n) {
    kick(s->v[0] * h, 0, s->data);
    drift(s->t[1] * h, s->data);
    kick(s->v[1] * h, s->u[0] * h3, s->data);
    drift(s->t[1] * h, s->data);
    if (n == n_steps) break;  // what follows joins two rounds
    kick(s->v[0] * h, 0, s->data);
    drift(s->t[1] * h, s->data);
  }
  kick(s->v[0] * h, 0, s->data);
  drift(s->t[0] * h, s->data);
}

static inline chin_4c_real chin_4c_over_mass(const chin_4c *s, chin_4c_real value, size_t i) {
  return s->masses ? value / s->masses[i] : value;
}

// The work space holds the force, its gradient, a scratch vector, and what rounding took from q and p.
static inline void chin_4c_clear(const chin_4c *s) {
  for (size_t i = 0; i < 5 * s->size; ++i) s->work[i] = 0;
}

static inline void chin_4c_gradient(
    const chin_4c *s,
    void (*force_gradient)(const chin_4c_real *, const chin_4c_real *, chin_4c_real *, void *),
    const chin_4c_real *q) {
  chin_4c_real *f = s->work, *g = f + s->size, *x = g + s->size;
  for (size_t i = 0; i < s->size; ++i) x[i] = chin_4c_over_mass(s, f[i], i);
  force_gradient(q, x, g, s->data);
}

static inline void chin_4c_kick_drift(
    const chin_4c *s, chin_4c_real *q, chin_4c_real *p,
    chin_4c_real v, chin_4c_real u, chin_4c_real t) {
  chin_4c_real *f = s->work, *g = f + s->size;
  for (size_t i = 0; i < s->size; ++i) {
    p[i] += v * f[i] + u * g[i];
    q[i] += t * chin_4c_over_mass(s, p[i], i);
  }
}

static inline void chin_4c_advance(
    const chin_4c *s, chin_4c_real *q, chin_4c_real *p, chin_4c_real h, long n_steps) {
  if (n_steps < 1) return;
  chin_4c_clear(s);
  const chin_4c_real h3 = h * h * h;
  chin_4c_kick_drift(s, q, p, 0, 0, s->t[0] * h);
  for (long n = 1; n <= n_steps; ++n) {
    s->force(q, s->work, s->data);
    chin_4c_kick_drift(s, q, p, s->v[0] * h, 0, s->t[1] * h);
    s->force(q, s->work, s->data);
    chin_4c_gradient(s, s->force_gradient, q);
    chin_4c_kick_drift(s, q, p, s->v[1] * h, s->u[0] * h3, s->t[1] * h);
    if (n == n_steps) break;  // what follows joins two rounds
    s->force(q, s->work, s->data);
    chin_4c_kick_drift(s, q, p, s->v[0] * h, 0, s->t[1] * h);
  }
  s->force(q, s->work, s->data);
  chin_4c_kick_drift(s, q, p, s->v[0] * h, 0, s->t[0] * h);
}

// The potential, for a size of 2.
static inline void chin_4c_force(const chin_4c_real *q, chin_4c_real *f, void *data) {
  const chin_4c_real *constants = (const chin_4c_real *)data;
  (void)constants, (void)q;
  const chin_4c_real tmp1 = Real(1) / sqrt(q[0] * q[0] + q[1] * q[1]);
  const chin_4c_real tmp2 = tmp1 * tmp1 * tmp1;
  f[0] = -q[0] * tmp2;
  f[1] = -q[1] * tmp2;
}

static inline void chin_4c_force_gradient(
    const chin_4c_real *q, const chin_4c_real *f, chin_4c_real *g, void *data) {
  (void)f;
  const chin_4c_real *constants = (const chin_4c_real *)data;
  (void)constants, (void)q;
  const chin_4c_real tmp1 = Real(1) / sqrt(q[0] * q[0] + q[1] * q[1]);
  const chin_4c_real tmp2 = tmp1 * tmp1;
  const chin_4c_real tmp3 = tmp1 * tmp2;
  const chin_4c_real tmp4 = -q[0] * f[0] * Real(2) - q[1] * f[1] * Real(2);
  const chin_4c_real tmp5 = tmp2 * (tmp2 * tmp4 + tmp1 * tmp4 * tmp1 * Real(2));
  const chin_4c_real tmp6 = tmp1 * tmp5;
  g[0] = -f[0] * tmp3 * Real(2) - q[0] * tmp6;
  g[1] = -f[1] * tmp3 * Real(2) - q[1] * tmp6;
}

// For masses of 1.
static inline chin_4c_real chin_4c_energy(
    const chin_4c_real *q, const chin_4c_real *p, void *data) {
  chin_4c_real total;
  const chin_4c_real *constants = (const chin_4c_real *)data;
  (void)constants, (void)q;
  total = -Real(1) / sqrt(q[0] * q[0] + q[1] * q[1]);
  for (size_t i = 0; i < 2; ++i) total += p[i] * p[i] / 2;
  return total;
}

#include <stdio.h>

// Halves the step until round-off shows. Fails unless the last changes fall as h^4.
int main(void) {
  chin_4c_real q[2], p[2], coarse[2] = {0}, work[5 * 2];
  chin_4c s;
  chin_4c_init(&s);
  s.size = 2;
  s.work = work;
  s.force = chin_4c_force;
  s.force_gradient = chin_4c_force_gradient;
  const double noise = fmax(1e-29, (double)(1000 * (nextafter(Real(1), Real(2)) - 1)));
  double change = 0, drift = 0, rate = 0, earlier_rate = 0;
  printf("%6s %12s %12s %6s\n", "steps", "energy error", "change in q", "order");
  for (int n = 1; n <= 4096; n *= 2) {
    for (int i = 0; i < 2; ++i) {
      q[i] = Real(1 - 0.7 * i / 2);
      p[i] = Real(i % 2 == 0 ? 0.5 : -0.6);
    }
    const chin_4c_real start = chin_4c_energy(q, p, NULL), h = 1 / Real(n);
    chin_4c_advance(&s, q, p, h, n);
    drift = (double)fabs(chin_4c_energy(q, p, NULL) - start);
    const double earlier = change;
    change = 0;
    for (int i = 0; i < 2; ++i) {
      change = hypot(change, (double)(q[i] - coarse[i]));
      coarse[i] = q[i];
    }
    if (n > 1 && change < noise) break;
    if (n < 4) continue;
    earlier_rate = rate;
    rate = log2(earlier / change);
    printf("%6d %12.3e %12.3e %6.2f\n", n, drift, change, rate);
  }
  if (rate == 0 && drift < 0.01) return puts("the error is at round-off at once, so no order shows") < 0;
  const int passed = fmax(rate, earlier_rate) > 4 - 0.5 && drift < 0.01;
  printf("order 4: %s\n", passed ? "confirmed" : "NOT confirmed");
  return !passed;
}

#undef Real
#endif
