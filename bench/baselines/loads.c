/* Runs an exported model with one input under sines, one after the other, as a user's own loop would.
 * usage: loads CASES DT STEPS, where each line of CASES has an amplitude and a frequency.
 * Prints the peak and the RMS of each case, and then the seconds that all took. */
#include "model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* The first row is at rest. */
static void report(const double *channels, long rows) {
    double peak = 0, squares[MODEL_CHANNELS] = {0}, largest = 0;
    for (long row = 0; row < rows; row++)
        for (int c = 0; c < MODEL_CHANNELS; c++) {
            double departure = fabs(channels[row * MODEL_CHANNELS + c] - channels[c]);
            peak = departure > peak ? departure : peak;
            squares[c] += departure * departure;
        }
    for (int c = 0; c < MODEL_CHANNELS; c++) largest = fmax(largest, squares[c]);
    printf("%.17g %.17g\n", peak, sqrt(largest / rows));
}

int main(int count, char **arguments) {
    FILE *cases = count == 4 ? fopen(arguments[1], "r") : NULL;
    if (!cases) return 2;
    double dt = atof(arguments[2]), amplitude, frequency;
    long steps = atol(arguments[3]);
    double *force = malloc((steps + 1) * sizeof *force);
    double *channels = malloc((steps + 1) * MODEL_CHANNELS * sizeof *channels);
    double started = now();
    while (fscanf(cases, "%lf %lf", &amplitude, &frequency) == 2) {
        for (long k = 0; k <= steps; k++) force[k] = amplitude * sin(2 * M_PI * frequency * k * dt);
        if (simulate_forced(NULL, NULL, dt, steps, force, channels) != 0) return 1;
        report(channels, steps + 1);
    }
    printf("%.6f\n", now() - started);
    return 0;
}
