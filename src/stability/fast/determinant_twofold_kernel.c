/* The fast route's determinant in pairs of doubles. */
#define REALS_TWOFOLD
#include "stability/fast/bordered.h"
#include "stability/fast/factors.h"

const determinant_kernel LANES_NAME(determinant_twofold) = {factorise, evaluate};
