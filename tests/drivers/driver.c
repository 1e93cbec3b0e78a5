// See driver.cpp.
#include <stdio.h>

#include "driven.h"
#include "nested.h"
#include "pairs.h"
#include "processed.h"
#include "shaken.h"
#include "suzuki.h"

static const double rate[] = {0.5, 1, 1.5};
static int counts[4];

static void turn(int i, double dt, double *y) {
  const double angle = rate[i] * y[i] * dt, a = y[(i + 1) % 3], b = y[(i + 2) % 3];
  y[(i + 1) % 3] = a * cos(angle) + b * sin(angle);
  y[(i + 2) % 3] = b * cos(angle) - a * sin(angle);
}

static void theta_method(double theta, double dt, double *y) {
  const double start[] = {y[0], y[1], y[2]};
  for (int pass = 0; pass < 60; ++pass) {
    double x[3];
    for (int i = 0; i < 3; ++i) x[i] = start[i] + theta * (y[i] - start[i]);
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3, k = (i + 2) % 3;
      y[i] = start[i] + dt * (rate[k] - rate[j]) * x[j] * x[k];
    }
  }
}

static void a(double dt, void *y) { turn(0, dt, y); }
static void b(double dt, void *y) { turn(1, dt, y); }
static void c(double dt, void *y) { turn(2, dt, y); }
static void forward(double dt, void *y) { theta_method(0, dt, y); }
static void midpoint(double dt, void *y) { theta_method(0.5, dt, y); }
static void backward(double dt, void *y) { theta_method(1, dt, y); }

static void slow(const double *q, double *f, void *data) { ++counts[0], nested_force_V1(q, f, data); }
static void fast(const double *q, double *f, void *data) { ++counts[2], nested_force_V2(q, f, data); }
static void slow_gradient(const double *q, const double *f, double *g, void *data) {
  ++counts[1], nested_force_gradient_V1(q, f, g, data);
}
static void fast_gradient(const double *q, const double *f, double *g, void *data) {
  ++counts[3], nested_force_gradient_V2(q, f, g, data);
}

static void show_body(const char *name, int n, double *y) {
  printf("%s %d %.17g %.17g %.17g\n", name, n, y[0], y[1], y[2]);
  y[0] = 1, y[1] = 0.75, y[2] = -0.5;
}

static void run_body(int n, double h) {
  double y[] = {1, 0.75, -0.5};
  pairs first;
  suzuki second;
  processed third;
  pairs_init(&first), suzuki_init(&second), processed_init(&third);
  first.data = second.data = third.data = y;
  pairs_advance_flows(&first, a, b, c, h, n);
  show_body("flows", n, y);
  pairs_advance_adjoint(&first, forward, backward, h, n);
  show_body("adjoint", n, y);
  suzuki_advance_symmetric(&second, midpoint, h, n);
  show_body("symmetric", n, y);
  processed_preprocess_symmetric(&third, midpoint, h);
  processed_advance_symmetric(&third, midpoint, h, n);
  processed_postprocess_symmetric(&third, midpoint, h);
  show_body("processed-steps", n, y);
  processed_preprocess_flows(&third, a, b, c, h);
  processed_advance_flows(&third, a, b, c, h, n);
  processed_postprocess_flows(&third, a, b, c, h);
  show_body("processed-flows", n, y);
}

static void run_spring(int n, double h) {
  double q[] = {1, 0.5}, p[] = {-0.25, 0.75}, work[10];
  nested s;
  nested_init(&s, 3);
  s.size = 2, s.work = work;
  s.force_V1 = slow, s.force_gradient_V1 = slow_gradient;
  s.force_V2 = fast, s.force_gradient_V2 = fast_gradient;
  counts[0] = counts[1] = counts[2] = counts[3] = 0;
  nested_advance(&s, q, p, h, n);
  printf("nested %d %.17g %.17g %.17g %.17g %d %d %d %d\n", n, q[0], q[1], p[0], p[1], counts[0],
         counts[1], counts[2], counts[3]);
}

static void run_driven(int n, double h) {
  double q[] = {1, 0.5}, p[] = {-0.25, 0.75}, t = 0.25, work[10];
  driven s;
  driven_init(&s);
  s.size = 2, s.work = work, s.force = driven_force, s.force_gradient = driven_force_gradient;
  driven_preprocess(&s, q, p, &t, h);
  driven_advance(&s, q, p, &t, h, n);
  driven_postprocess(&s, q, p, &t, h);
  printf("driven %d %.17g %.17g %.17g %.17g %.17g\n", n, q[0], q[1], p[0], p[1], t);
}

static void run_shaken(int n, double h) {
  double q[] = {1, 0.5}, p[] = {-0.25, 0.75}, t = 0.25, work[10];
  shaken s;
  shaken_init(&s, 2);
  s.size = 2, s.work = work, s.force_V1 = shaken_force_V1, s.force_V2 = shaken_force_V2;
  shaken_advance(&s, q, p, &t, h, n);
  printf("shaken %d %.17g %.17g %.17g %.17g %.17g\n", n, q[0], q[1], p[0], p[1], t);
}

int main(void) {
  for (int n = 8; n <= 16; n *= 2) {
    run_body(n, 1.0 / n), run_spring(n, 1.0 / n), run_driven(n, 1.0 / n), run_shaken(n, 1.0 / n);
  }
  nested s;
  return nested_init(&s, 4) || !nested_init(&s, -1) || !nested_init(&s, 2.5);
}
