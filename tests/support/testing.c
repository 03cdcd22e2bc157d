#include "support/testing.h"

double random_uniform(uint64_t *seed, double lo, double hi)
{
    uint64_t z = *seed += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    z ^= z >> 31;
    return lo + (hi - lo) * ldexp((double)(z >> 11), -53);
}

int random_integer(uint64_t *seed, int lo, int hi)
{
    return lo + (int)random_uniform(seed, 0, hi - lo + 1);
}
