/* The two models for deSolve, compiled as pomp compiles its own. The parameters come in rpar, after the outputs. */

void school(int *size, double *t, double *y, double *rate, double *rpar, int *ip) {
    double infections = rpar[0] * y[0] * y[1] / 763;
    rate[0] = -infections;
    rate[1] = infections - rpar[1] * y[1];
}

void east_java(int *size, double *t, double *y, double *rate, double *rpar, int *ip) {
    double infections = rpar[*t < 31 ? 0 : *t < 72 ? 1 : 2] * y[0] * y[2] / 40878789;
    rate[0] = -infections;
    rate[1] = infections - 0.2 * y[1];
    rate[2] = 0.2 * (y[1] - y[2]);
    rate[3] = 0.02 * y[1];
}
