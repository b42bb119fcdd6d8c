// blocks METHOD FILE GOAL [ANSWER]: runs blocks.cc unchanged, but with another of Ceres's linear solvers, and first
// prints the objective, the steps and the seconds. With ANSWER, the closures of a plane graph are under a Cauchy loss,
// and the poses are written there as raw doubles.
#include <algorithm>
#include <ceres/ceres.h>
#include <ceres/rotation.h>
#include <fstream>
#include <sstream>

static std::string method, answer;

static void solveRobustly(const ceres::Solver::Options &options, ceres::Problem &plain, ceres::Solver::Summary *done) {
  const int posePlaces = 7;
  ceres::Problem::Options borrowing;
  borrowing.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  ceres::Problem robust(borrowing);
  std::vector<ceres::ResidualBlockId> rows;
  std::vector<double *> poses;
  plain.GetResidualBlocks(&rows);
  for (auto row : rows) {
    plain.GetParameterBlocksForResidualBlock(row, &poses);
    auto cost = const_cast<ceres::CostFunction *>(plain.GetCostFunctionForResidualBlock(row));
    robust.AddResidualBlock(cost, poses[1] - poses[0] == posePlaces ? nullptr : new ceres::CauchyLoss(1), poses);
  }
  robust.GetParameterBlocks(&poses);
  std::sort(poses.begin(), poses.end());
  robust.SetParameterBlockConstant(poses[0]);
  ceres::Solve(options, &robust, done);
  std::ofstream file(answer, std::ios::binary);
  for (double *pose : poses) file.write(reinterpret_cast<const char *>(pose), 3 * sizeof(double));
}

namespace ceres {
void SolveByMethod(Solver::Options options, Problem *problem, Solver::Summary *done) {
  if (method == "eigen") options.sparse_linear_algebra_library_type = EIGEN_SPARSE;
  else if (method != "suitesparse") StringToLinearSolverType(method, &options.linear_solver_type);
  if (method == "iterative_schur") options.preconditioner_type = SCHUR_JACOBI;
  if (answer.empty()) Solve(options, problem, done);
  else solveRobustly(options, *problem, done);
  printf("%.17g %d %.9f\n", done->final_cost, int(done->iterations.size()) - 1, done->total_time_in_seconds);
}
} // namespace ceres

#define Solve SolveByMethod
#define main(...) blocks_main(__VA_ARGS__); void run(__VA_ARGS__)
#include "blocks.cc"
#undef main

int main(int argc, char **argv) {
  method = argv[1];
  answer = argc > 4 ? argv[4] : "";
  run(3, argv + 1);
}
