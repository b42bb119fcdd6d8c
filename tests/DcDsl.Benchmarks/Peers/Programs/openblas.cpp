// openblas FOLDER ROWS COLUMNS column|row N|T REPEATS: dgemv on aligned memory.
// With no arguments it prints the time of a fixed mix of BLAS calls, by which kernels are ranked, and the kernel.
#include "serve.h"
#include <algorithm>
#include <cblas.h>
#include <cstdlib>

static double *aligned(const std::vector<double> &values) {
  auto *copy = static_cast<double *>(std::aligned_alloc(64, (values.size() + 7) / 8 * 64));
  std::copy(values.begin(), values.end(), copy);
  return copy;
}

static double probe() {
  const int n = 1000, d = 50;
  double *a = aligned(std::vector<double>(n * d, 1)), *x = aligned(std::vector<double>(d)),
         *y = aligned(std::vector<double>(n)), best = 1e300;
  for (int round = 0; round < 1000; round++)
    best = std::min(best, seconds([&] {
      cblas_dgemv(CblasColMajor, CblasTrans, n, d, 1, a, n, y, 1, 0, x, 1);
      for (int j = 0; j < d; j++)
        cblas_daxpy(n, (1 - cblas_ddot(n, a + j * n, 1, y, 1)) / (2 * n), a + j * n, 1, y, 1);
    }));
  return best;
}

int main(int argc, char **argv) {
  if (argc == 1) {
    std::cout << probe() << '\n' << openblas_get_corename() << std::endl;
    return 0;
  }

  const int rows = std::atoi(argv[2]), columns = std::atoi(argv[3]), repeats = std::atoi(argv[6]);
  const bool byRows = argv[4][0] == 'r', transposed = argv[5][0] == 'T';
  const int length = transposed ? columns : rows;
  double *a = aligned(load(argv[1], "matrix")), *x = aligned(load(argv[1], "vector")),
         *y = aligned(std::vector<double>(length));
  if (byRows) {
    const std::vector<double> byColumns(a, a + long(rows) * columns);
    cblas_domatcopy(CblasColMajor, CblasTrans, rows, columns, 1, byColumns.data(), rows, a, columns);
  }

  const std::string config = openblas_get_config();
  serve(argv[1], config.substr(0, config.find(' ', 9)), [&](double, std::vector<double> &answer) {
    double elapsed = seconds([&] {
      for (int i = 0; i < repeats; i++)
        cblas_dgemv(byRows ? CblasRowMajor : CblasColMajor, transposed ? CblasTrans : CblasNoTrans, rows, columns, 1,
                    a, byRows ? columns : rows, x, 1, 0, y, 1);
    });
    answer.assign(y, y + length);
    return elapsed / repeats;
  });
}
