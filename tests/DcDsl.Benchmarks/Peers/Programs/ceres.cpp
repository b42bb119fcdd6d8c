// ceres FOLDER qr|cholesky NAME...: NIST's fits by Levenberg-Marquardt with automatic derivatives.
// All rows form one residual block, which is the fastest form for Ceres.
#include "serve.h"
#include <ceres/ceres.h>
#include <map>

struct Data {
  std::vector<double> x, w, y, starts; // w is the second predictor, where there is one
};

template <class Model> struct Residuals {
  const Data &data;
  Model model;
  template <class T> bool operator()(const T *b, T *residuals) const {
    for (size_t i = 0; i < data.y.size(); i++)
      residuals[i] = model(b, data.x[i], data.w[i]) - data.y[i];
    return true;
  }
};

template <int Parameters, class Model> ceres::CostFunction *cost(const Data &data, Model model) {
  return new ceres::AutoDiffCostFunction<Residuals<Model>, ceres::DYNAMIC, Parameters>(
      new Residuals<Model>{data, model}, data.y.size());
}

template <class T> T square(const T &value) { return value * value; }

template <class T, class Period> T cycle(const T &cosine, const T &sine, const Period &period, double x) {
  const Period angle = 2 * M_PI * x / period;
  return cosine * cos(angle) + sine * sin(angle);
}

static ceres::CostFunction *model(const std::string &name, const Data &data) {
#define MODEL(prefix, parameters, formula)                                                                             \
  if (name.rfind(prefix, 0) == 0)                                                                                      \
  return cost<parameters>(data, [](const auto *b, double x, [[maybe_unused]] double w) { return formula; })
#define CUBIC_RATIO (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1.0 + x * (b[4] + x * (b[5] + x * b[6])))
#define SATURATION b[0] * (1.0 - exp(-b[1] * x))
  MODEL("Bennett5", 3, b[0] * pow(b[1] + x, -1.0 / b[2]));
  MODEL("BoxBOD", 2, SATURATION);
  MODEL("Chwirut", 3, exp(-b[0] * x) / (b[1] + b[2] * x));
  MODEL("DanWood", 2, b[0] * pow(x, b[1]));
  MODEL("Eckerle4", 3, b[0] / b[1] * exp(-0.5 * square((x - b[2]) / b[1])));
  MODEL("ENSO", 9, b[0] + cycle(b[1], b[2], 12.0, x) + cycle(b[4], b[5], b[3], x) + cycle(b[7], b[8], b[6], x));
  MODEL("Gauss", 8,
        b[0] * exp(-b[1] * x) + b[2] * exp(-square((x - b[3]) / b[4])) + b[5] * exp(-square((x - b[6]) / b[7])));
  MODEL("Hahn1", 7, CUBIC_RATIO);
  MODEL("Kirby2", 5, (b[0] + x * (b[1] + x * b[2])) / (1.0 + x * (b[3] + x * b[4])));
  MODEL("Lanczos", 6, b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x));
  MODEL("MGH09", 4, b[0] * x * (x + b[1]) / (x * (x + b[2]) + b[3]));
  MODEL("MGH10", 3, b[0] * exp(b[1] / (x + b[2])));
  MODEL("MGH17", 5, b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]));
  MODEL("Misra1a", 2, SATURATION);
  MODEL("Misra1b", 2, b[0] * (1.0 - 1.0 / square(1.0 + b[1] * (x / 2))));
  MODEL("Misra1c", 2, b[0] * (1.0 - 1.0 / sqrt(1.0 + b[1] * (2 * x))));
  MODEL("Misra1d", 2, b[0] * b[1] * x / (1.0 + b[1] * x));
  MODEL("Nelson", 3, b[0] - b[1] * x * exp(-b[2] * w));
  MODEL("Rat42", 3, b[0] / (1.0 + exp(b[1] - b[2] * x)));
  MODEL("Rat43", 4, b[0] / pow(1.0 + exp(b[1] - b[2] * x), 1.0 / b[3]));
  MODEL("Roszman1", 4, b[0] - b[1] * x - atan(b[2] / (x - b[3])) / M_PI);
  MODEL("Thurber", 7, CUBIC_RATIO);
  throw std::invalid_argument(name);
}

int main(int argc, char **argv) {
  FLAGS_minloglevel = google::GLOG_FATAL;
  const std::string folder = argv[1];
  const std::vector<std::string> names(argv + 3, argv + argc);
  std::map<std::string, Data> sets;
  for (const auto &name : names)
    sets[name] = {load(folder, name + ".x"), load(folder, name + ".w"), load(folder, name + ".y"),
                  load(folder, name + ".starts")};

  serve(folder, "Ceres " CERES_VERSION_STRING, [&](double tolerance, std::vector<double> &answer) {
    ceres::Solver::Options options;
    options.linear_solver_type = argv[2][0] == 'q' ? ceres::DENSE_QR : ceres::DENSE_NORMAL_CHOLESKY;
    options.logging_type = ceres::SILENT;
    options.max_num_iterations = 10000;
    if (tolerance > 0) { // in the proportions of the defaults
      options.function_tolerance = tolerance;
      options.parameter_tolerance = tolerance * 1e-2;
      options.gradient_tolerance = tolerance * 1e-4;
    }

    double elapsed = 0;
    for (const auto &name : names) {
      const Data &data = sets[name];
      const size_t count = data.starts.size() / 2;
      for (auto start = data.starts.begin(); start != data.starts.end(); start += count) {
        std::vector<double> b(start, start + count);
        ceres::Problem problem;
        problem.AddResidualBlock(model(name, data), nullptr, b.data());
        ceres::Solver::Summary summary;
        elapsed += seconds([&] { ceres::Solve(options, &problem, &summary); });
        answer.insert(answer.end(), b.begin(), b.end());
      }
    }
    return elapsed;
  });
}
