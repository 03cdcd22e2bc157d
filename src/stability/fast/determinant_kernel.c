/* The fast route's determinant in doubles. */
#include "stability/fast/bordered.h"
#include "stability/fast/factors.h"

const determinant_kernel LANES_NAME(determinant) = {factorise, evaluate};
