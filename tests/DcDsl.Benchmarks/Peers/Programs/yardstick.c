// Runs phase.c unchanged, but ends each piece of its output with '#' and sends it at once.
// First prints the first number of trial 0, against which the harness checks its own trials.
#include <stdio.h>
#define printf(...) (printf(__VA_ARGS__), putchar('#'), fflush(stdout))
#define main phase_main
#include "phase.c"
#undef main
#undef printf

int main(int argc, char **argv) {
  seed = 1;
  printf("%.17g\n", gauss());
  phase_main(argc, argv);
  return 0;
}
