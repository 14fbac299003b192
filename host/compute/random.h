/* Random numbers that need no state: SplitMix64 at a place in its sequence. */
#ifndef MW_COMPUTE_RANDOM_H
#define MW_COMPUTE_RANDOM_H

#include <stdint.h>

/* In [0, 1). */
static inline double mw_random(uint32_t seed, uint64_t index) {
    uint64_t bits = (index + 1 + ((uint64_t)seed << 32)) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

#endif
