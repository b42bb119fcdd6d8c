// peaks FOLDER points|whole SCALE: a peak fitted to each curve under the Cauchy loss, with one Problem for all.
// "points" gives each point a block and Ceres's own loss. "whole" puts the loss into the residuals of one block.
#include "serve.h"
#include <algorithm>
#include <ceres/ceres.h>

constexpr int POINTS = 32;
static double times[POINTS], values[POINTS], scale;

static double residual(const double *p, int i, double *slopes) {
  const double u = (times[i] - p[1]) / p[2], bell = std::exp(-u * u / 2);
  if (slopes) {
    slopes[0] = bell;
    slopes[1] = p[0] * bell * u / p[2];
    slopes[2] = slopes[1] * u;
    slopes[3] = 1;
  }
  return p[0] * bell + p[3] - values[i];
}

struct Point : ceres::SizedCostFunction<1, 4> {
  int i;
  explicit Point(int i) : i(i) {}
  bool Evaluate(double const *const *p, double *out, double **jacobians) const override {
    *out = residual(*p, i, jacobians ? *jacobians : nullptr);
    return true;
  }
};

struct Whole : ceres::SizedCostFunction<POINTS, 4> {
  bool Evaluate(double const *const *p, double *out, double **jacobians) const override {
    for (int i = 0; i < POINTS; i++) {
      double *slopes = jacobians ? *jacobians + 4 * i : nullptr;
      const double z = residual(*p, i, slopes), ratio = z * z / (scale * scale);
      out[i] = std::copysign(scale * std::sqrt(std::log1p(ratio)), z);
      const double factor = out[i] == 0 ? 1 : z / (out[i] * (1 + ratio));
      for (int k = 0; slopes && k < 4; k++)
        slopes[k] *= factor;
    }
    return true;
  }
};

int main(int, char **argv) {
  FLAGS_minloglevel = google::GLOG_FATAL;
  scale = std::atof(argv[3]);
  const std::vector<double> curves = load(argv[1], "curves");
  std::copy_n(load(argv[1], "times").begin(), POINTS, times);
  double p[4];
  ceres::Problem problem;
  if (argv[2][0] == 'w')
    problem.AddResidualBlock(new Whole, nullptr, p);
  else
    for (int i = 0; i < POINTS; i++)
      problem.AddResidualBlock(new Point(i), new ceres::CauchyLoss(scale), p);

  serve(argv[1], "Ceres " CERES_VERSION_STRING, [&](double tolerance, std::vector<double> &answer) {
    ceres::Solver::Options options;
    options.linear_solver_type = ceres::DENSE_NORMAL_CHOLESKY;
    options.logging_type = ceres::SILENT;
    options.max_num_iterations = 1000;
    options.function_tolerance = tolerance > 0 ? tolerance : options.function_tolerance;
    return seconds([&] {
      for (auto curve = curves.begin(); curve != curves.end(); curve += POINTS) {
        std::copy_n(curve, POINTS, values);
        p[0] = p[2] = 1;
        p[1] = p[3] = 0;
        ceres::Solver::Summary summary;
        ceres::Solve(options, &problem, &summary);
        answer.insert(answer.end(), p, p + 4);
      }
    });
  });
}
