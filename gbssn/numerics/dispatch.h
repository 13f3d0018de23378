/* One copy of a hot function for plain x86-64 and one for AVX2, chosen when the module loads.
   A WIDE one has a third, for AVX-512. */
#pragma once
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(GBSSN_PORTABLE)
#define HOT __attribute__((target_clones("default", "arch=x86-64-v3")))
#define WIDE __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
static inline const char *instruction_set(void) {
    return __builtin_cpu_supports("x86-64-v4") ? "x86-64-v4"
         : __builtin_cpu_supports("x86-64-v3") ? "x86-64-v3" : "x86-64";
}
#else
#define HOT
#define WIDE
static inline const char *instruction_set(void) { return "portable"; }
#endif
#define INLINE static inline __attribute__((always_inline))

typedef double vec __attribute__((vector_size(32), aligned(8)));
typedef long long bits __attribute__((vector_size(32), aligned(8)));
