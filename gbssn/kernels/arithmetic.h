/* Every module is compiled with this. It returns the first rule of IEEE 754 that is broken. */
__attribute__((visibility("default"))) const char *gbssn_arithmetic_fault(void) {
    /* These are volatile, so that the compiler knows the operations but not the values. */
    static volatile double third = 0.3, five = 5, zero = 0, close = 1 + 1. / (1 << 30), result;
    double x = third, y = close;
    result = (x + 0x1.8p52) - 0x1.8p52;
    if (result != 0) return "sums are reordered, or are not rounded to double precision";
    result = y * y - (1 + 1. / (1 << 29));
    if (result != 0) return "multiplications are fused with additions";
    result = five / 3;
    if (result != 0x1.aaaaaaaaaaaabp0) return "divisions are replaced by multiplications";
    if (sizeof(0.1) != sizeof(double)) return "constants have single precision";
    x = zero / zero;
    if (x == x) return "NaN is assumed never to occur";
    return 0;
}
