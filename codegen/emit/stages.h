/* Like gbssn_exp, these let a loop vectorize. The logarithm is good to two units in the last
   place, and takes subnormal numbers for zero. */
GBSSN_INLINE double gbssn_log(double x) {
    uint64_t bits, power;
    double m, k;
    memcpy(&bits, &x, 8);
    power = (bits + 0x00095f619980c433) >> 52;  /* This puts m between 1/sqrt 2 and sqrt 2. */
    bits -= (power - 1023) << 52;
    power |= 0x4330000000000000;
    memcpy(&m, &bits, 8);
    memcpy(&k, &power, 8);
    k -= 0x1p52 + 1023;
    double s = (m - 1) / (m + 1), y = s * s, y2 = y * y, y4 = y2 * y2;
    double low = (2. / 3 + y * (2. / 5)) + y2 * (2. / 7 + y * (2. / 9));
    double middle = (2. / 11 + y * (2. / 13)) + y2 * (2. / 15 + y * (2. / 17));
    double series = y * (low + y4 * (middle + y4 * (2. / 19 + y * (2. / 21))));
    double value = k * 0x1.62e42feep-1 + (2 * s + (s * series + k * 0x1.a39ef35793c76p-33));
    return x >= 0x1p-1022 ? (x < INFINITY ? value : x) : x >= 0 ? -INFINITY : NAN;
}
GBSSN_INLINE double gbssn_pow(double x, double y) {
    double size = y == 0 ? 1 : gbssn_exp(y * gbssn_log(fabs(x)));
    double whole = (y + 0x1.8p52) - 0x1.8p52, even = (y + 0x1.8p53) - 0x1.8p53;
    return x < 0 ? (y == even ? size : y == whole ? -size : NAN) : size;
}
GBSSN_INLINE double gbssn_choose(double test, double a, double b) { return test > 0 ? a : b; }
GBSSN_INLINE double gbssn_greater(double a, double b) { return a < b ? b : a; }

/* The cubic B-spline of n samples, or its first or second derivative. */
GBSSN_INLINE double gbssn_spline(double x, int derivative, const double *samples, int n) {
    double inside = x > 1 ? (x < n - 2 ? x : n - 2) : 1;
    int k = (int)(inside < n - 3 ? inside : n - 3);
    double s = inside - k, a = samples[k - 1], b = samples[k], c = samples[k + 1];
    double first = (c - a) / 2, second = a - 2 * b + c;
    double third = samples[k + 2] - a + 3 * (b - c);
    double slope = first + s * (second + s * third / 2);
    double value = b + second / 6 + s * (first + s * (second / 2 + s * third / 6));
    if (derivative == 2) return x == inside ? second + s * third : 0;
    return derivative ? slope : value + (x - inside) * slope;
}

static int gbssn_any_positive(const double *values, long rows, long n, long pitch) {
    for (long j = 0; j < rows; j++)
        for (long i = 0; i < n; i++)
            if (values[j * pitch + i] > 0) return 1;
    return 0;
}
