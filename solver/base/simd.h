/* Vector instructions, chosen when the program starts. Every choice computes the same bits. */
#ifndef SOLVER_BASE_SIMD_H
#define SOLVER_BASE_SIMD_H

#include <stddef.h>
#include <stdint.h>

/* The loader picks a clone before ThreadSanitizer's run time is up, which crashes it. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define VECTORIZED __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
#else
#define VECTORIZED
#endif

enum { LANES = 8 };

typedef double Doubles __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef uint64_t Words __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

#define DOUBLES(address) (*(Doubles *)(address))
#define CONST_DOUBLES(address) (*(const Doubles *)(address))
#define WORDS(address) (*(Words *)(address))
#define CONST_WORDS(address) (*(const Words *)(address))

/* Arrays that vector code runs over are padded to whole vectors. */
static inline size_t whole_vectors(size_t count) { return (count + LANES - 1) / LANES * LANES; }

/* to += factor * from, over `count` items, which must be whole vectors. */
static inline void add_scaled(double *to, double factor, const double *from, size_t count) {
    for (size_t k = 0; k < count; k += LANES) DOUBLES(to + k) += factor * CONST_DOUBLES(from + k);
}

static inline double dot_product(const double *a, const double *b, size_t count) {
    Doubles sum = {0};
    for (size_t k = 0; k < count; k += LANES) sum += CONST_DOUBLES(a + k) * CONST_DOUBLES(b + k);
    return ((sum[0] + sum[4]) + (sum[1] + sum[5])) + ((sum[2] + sum[6]) + (sum[3] + sum[7]));
}

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double smaller(double a, double b) { return a < b ? a : b; }
static inline double larger(double a, double b) { return a > b ? a : b; }

#endif
