// Boost.odeint on all cores: Dormand-Prince 5(4), or with -DSTIFF its Rosenbrock method.
// Arguments: the points, the rounds, the file for the final states. Prints the seconds of the best round.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <omp.h>
#include <vector>

#include "model.h"

namespace odeint = boost::numeric::odeint;

static void solve(const double* head, const double* point, double* final) {
  const double end = head[2], relative = head[3], absolute = head[4];
  std::array<double, P> p;
  std::copy_n(point + N, P, p.begin());
#ifdef STIFF
  using State = boost::numeric::ublas::vector<double>;
  State y(N);
  std::copy_n(point, N, y.begin());
  auto f = [&](const State& x, State& out, double t) { rates(&x[0], &out[0], t, p.data()); };
  auto slopes = [&](const State& x, boost::numeric::ublas::matrix<double>& out, double t, State& byTime) {
    jacobian(&x[0], &out(0, 0), t, p.data());
    byTime.clear();
  };
  odeint::integrate_adaptive(odeint::make_controlled<odeint::rosenbrock4<double>>(absolute, relative),
                             std::make_pair(f, slopes), y, 0.0, end, 1e-6 * end);
#else
  using State = std::array<double, N>;
  State y;
  std::copy_n(point, N, y.begin());
  auto f = [&](const State& x, State& out, double t) { rates(x.data(), out.data(), t, p.data()); };
  odeint::integrate_adaptive(odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(absolute, relative), f, y, 0.0,
                             end, 1e-3 * end);
#endif
  std::copy_n(y.begin(), N, final);
}

int main(int, char** argv) {
  std::ifstream in(argv[1], std::ios::binary | std::ios::ate);
  std::vector<double> data(in.tellg() / sizeof(double));
  in.seekg(0).read(reinterpret_cast<char*>(data.data()), data.size() * sizeof(double));
  const long count = (data.size() - 5) / (N + P);
  std::vector<double> finals(count * N);
  double best = INFINITY;
  for (int round = 0; round < std::atoi(argv[2]); round++) {
    const double before = omp_get_wtime();
#pragma omp parallel for schedule(dynamic, 100)
    for (long k = 0; k < count; k++) {
      solve(data.data(), &data[5 + k * (N + P)], &finals[k * N]);
    }
    best = std::min(best, omp_get_wtime() - before);
  }
  std::ofstream(argv[3], std::ios::binary).write(reinterpret_cast<char*>(finals.data()), finals.size() * sizeof(double));
  std::printf("%g\n", best);
}
