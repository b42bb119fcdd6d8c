// steps FOLDER string|knots LAMBDA: minimises |x - y|²/2 + λ·Σ|x[i+1] - x[i]| exactly, in memory taken beforehand.
#include "serve.h"
#include <algorithm>

// The taut string, with no stored hull. A piece grows while some level keeps the running sum of y - x within ±λ. When
// none does, it ends at the point that last bound the level, and the scan starts again from there.
static void taut_string(const double *y, long n, double lambda, double *x) {
  double carried = 0;
  for (long first = 0; first < n;) {
    double sum = carried, low = -1e300, high = 1e300, count = 0;
    long lowAt = first, highAt = first, i = first;
    bool falls = false;
    for (; i < n; i++) {
      sum += y[i];
      const double room = i + 1 < n ? lambda : 0, share = 1 / ++count;
      const double least = (sum - room) * share, most = (sum + room) * share;
      if (most < low || least > high) {
        falls = most < low;
        break;
      }
      lowAt = least >= low ? i : lowAt;
      highAt = most <= high ? i : highAt;
      low = std::max(low, least);
      high = std::min(high, most);
    }
    const long end = i == n ? n : (falls ? lowAt : highAt) + 1;
    std::fill(x + first, x + end, falls ? low : high);
    carried = falls ? lambda : -lambda;
    first = end;
  }
}

// Dynamic programming. The slope of the cost so far is piecewise linear, and is kept as a queue of its knots.
struct Knot {
  double at, rate, offset;
};

static void knots(const double *y, long n, double lambda, double *x, Knot *queue, double *upper) {
  long left = n, right = n;
  double edge = 0;
  for (long i = 0; i < n; i++) {
    const double floor = i + 1 < n ? -lambda : 0;
    double rate = 1, offset = -edge - y[i];
    for (; left < right && rate * queue[left].at + offset < floor; left++)
      rate += queue[left].rate, offset += queue[left].offset;
    x[i] = (floor - offset) / rate;
    queue[--left] = {x[i], rate, offset + lambda};
    rate = 1, offset = edge - y[i];
    for (; left + 1 < right && rate * queue[right - 1].at + offset > lambda; right--)
      rate -= queue[right - 1].rate, offset -= queue[right - 1].offset;
    upper[i] = (lambda - offset) / rate;
    queue[right++] = {upper[i], -rate, lambda - offset};
    edge = lambda;
  }
  for (long i = n - 2; i >= 0; i--)
    x[i] = std::min(std::max(x[i + 1], x[i]), upper[i]);
}

int main(int, char **argv) {
  const std::vector<double> y = load(argv[1], "series");
  const double lambda = std::atof(argv[3]);
  std::vector<Knot> queue(2 * y.size() + 2);
  std::vector<double> upper(y.size());
  serve(argv[1], "g++ " __VERSION__, [&](double, std::vector<double> &x) {
    x.resize(y.size());
    return seconds([&] {
      if (argv[2][0] == 's')
        taut_string(y.data(), y.size(), lambda, x.data());
      else
        knots(y.data(), y.size(), lambda, x.data(), queue.data(), upper.data());
    });
  });
}
