/* One copy of a hot function for plain x86-64 and one for AVX2, chosen when the module loads.
   A WIDE one has a third, for AVX-512. */
#pragma once
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(GBSSN_PORTABLE)
#define HOT __attribute__((unused, target_clones("default", "arch=x86-64-v3")))
#define WIDE __attribute__((unused, target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
#define AVX2 __attribute__((target("arch=x86-64-v3")))
#define HAS_AVX2 __builtin_cpu_supports("x86-64-v3")
#define AVX512 __attribute__((target("arch=x86-64-v4")))
#define HAS_AVX512 __builtin_cpu_supports("x86-64-v4")
static inline const char *instruction_set(void) {
    return HAS_AVX512 ? "x86-64-v4" : HAS_AVX2 ? "x86-64-v3" : "x86-64";
}
#else
#define HOT
#define WIDE
#define AVX2
#define HAS_AVX2 1 /* the copies for it are plain ones here */
#define AVX512
#define HAS_AVX512 0
static inline const char *instruction_set(void) { return "portable"; }
#endif
#define INLINE static inline __attribute__((always_inline))

typedef double vec __attribute__((vector_size(32), aligned(8)));
typedef long long bits __attribute__((vector_size(32), aligned(8)));
