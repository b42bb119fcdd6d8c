// osqp FOLDER QUANTILE POLISH CHECKS: the controller's steps, each warm-started from the last. Its time is a quantile
// over the steps, each at the best of three runs. The matrices are factored beforehand.
#include "serve.h"
#include <algorithm>
#include <cstdio>
#include <osqp/osqp.h>

struct Columns {
  std::vector<OSQPFloat> values;
  std::vector<OSQPInt> rows, starts{0};

  void add(int row, double value) {
    if (value != 0)
      rows.push_back(row), values.push_back(value);
  }
  void end() { starts.push_back(values.size()); }
  OSQPCscMatrix *matrix(int height) {
    return OSQPCscMatrix_new(height, starts.size() - 1, values.size(), values.data(), rows.data(), starts.data());
  }
};

int main(int, char **argv) {
  // Polishing prints even where OSQP is told to be quiet. std::cout keeps the true output.
  stdout = std::fopen("/dev/null", "w");
  const auto moves = load(argv[1], "moves"), gains = load(argv[1], "gains"), states = load(argv[1], "states");
  const auto numbers = load(argv[1], "numbers");
  const int n = numbers[0], steps = states.size() / 2;
  const double effort = numbers[1], top = numbers[2], tick = numbers[3];

  // The gradient at no push is linear in the distance and the speed.
  Columns hessian, limits;
  std::vector<double> perDistance(n), perSpeed(n);
  for (int j = 0; j < n; j++) {
    for (int i = 0; i <= j; i++) {
      double sum = i == j ? effort : 0;
      for (int k = 0; k < n; k++)
        sum += moves[k * n + i] * moves[k * n + j];
      hessian.add(i, sum);
    }
    for (int k = 0; k < n; k++) {
      limits.add(k, gains[k * n + j]);
      perDistance[j] -= moves[k * n + j], perSpeed[j] += moves[k * n + j] * tick * (k + 1);
    }
    limits.add(n + j, 1);
    hessian.end(), limits.end();
  }

  OSQPCscMatrix *p = hessian.matrix(n), *a = limits.matrix(2 * n);
  serve(argv[1], std::string("OSQP ") + osqp_version(), [&](double tolerance, std::vector<double> &plans) {
    OSQPSettings settings;
    osqp_set_default_settings(&settings);
    settings.verbose = 0, settings.max_iter = 100000;
    settings.polishing = std::atoi(argv[3]), settings.check_termination = std::atoi(argv[4]);
    if (tolerance > 0)
      settings.eps_abs = settings.eps_rel = tolerance;
    std::vector<double> times(steps, 1e300), q(n), low(2 * n, -1), high(2 * n, 1);
    plans.resize(steps * n);
    for (int run = 0; run < 3; run++) {
      OSQPSolver *solver;
      if (osqp_setup(&solver, p, perDistance.data(), a, low.data(), high.data(), 2 * n, n, &settings))
        std::exit(1);
      for (int s = 0; s < steps; s++) {
        times[s] = std::min(times[s], seconds([&] {
          const double distance = states[2 * s], speed = states[2 * s + 1];
          for (int j = 0; j < n; j++)
            q[j] = distance * perDistance[j] + speed * perSpeed[j], low[j] = -top - speed, high[j] = top - speed;
          osqp_update_data_vec(solver, q.data(), low.data(), high.data());
          osqp_solve(solver);
        }));
        std::copy_n(solver->solution->x, n, &plans[s * n]);
      }
      osqp_cleanup(solver);
    }
    std::sort(times.begin(), times.end());
    return times[std::atof(argv[2]) * (steps - 1)];
  });
}
