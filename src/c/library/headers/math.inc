#pragma once
#define M_E 2.718281828459045
#define M_PI 3.141592653589793
double sqrt(double), cbrt(double), fabs(double), floor(double), ceil(double), round(double),
    trunc(double), exp(double), log(double), log2(double), log10(double), sin(double), cos(double),
    tan(double), atan(double), pow(double, double), fmod(double, double), fmin(double, double),
    fmax(double, double), atan2(double, double), hypot(double, double), asin(double),
    acos(double);
float sqrtf(float), fabsf(float), floorf(float), ceilf(float), roundf(float), powf(float, float);
long lround(double);
