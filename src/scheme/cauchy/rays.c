/* With mu = radius exp(i psi), the margins are polynomials in the radius and in cos psi. A ray
 * enters or leaves the region only where the last margin vanishes. Its positive roots change in
 * number only at a few cos psi, so one ray between each two of these speaks for all. */
#include "scheme/cauchy/rays.h"

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#include "base/local.h"
#include "base/rational/sign.h"
#include "scheme/cauchy/margins.h"

/* `p` along the ray with this cosine, as a polynomial in the radius. */
static void along_ray(fmpq_poly_t out, const fmpq_mpoly_t p, const fmpq_t cosine,
                      const fmpq_mpoly_ctx_t ring)
{
    fmpq_mpoly_t part;
    fmpq_mpoly_init(part, ring);
    fmpq_mpoly_evaluate_one_fmpq(part, p, MARGIN_COSINE, cosine, ring);
    fmpq_mpoly_get_fmpq_poly(out, part, MARGIN_SCALE, ring);
    fmpq_mpoly_clear(part, ring);
}

static bool is_inside(const margins *region, fmpq *radius, fmpq *cosine)
{
    LOCAL(fmpq, value);
    bool inside = true;
    for (int k = 0; k < region->count && inside; k++)
        inside = fmpq_mpoly_evaluate_all_fmpq(value, region->minors + k, (fmpq *[]){radius, cosine},
                                              region->ring) &&
                 fmpq_sgn(value) > 0;
    return inside;
}

static bool meets_once(const margins *region, fmpq *cosine, rays which)
{
    LOCAL(fmpq_poly, last);
    LOCAL(fmpz, bound);
    sign_stretches radii;
    along_ray(last, region->minors + region->count - 1, cosine, region->ring);
    _fmpz_poly_bound_roots(bound, last->coeffs, last->length);
    fmpz_add_ui(bound, bound, 1);
    sign_stretches_init(&radii, last, &(fmpz){0}, bound);
    int meetings = 0;
    for (slong i = 0; i < radii.count; i++)
        if (is_inside(region, radii.points + i, cosine))
            meetings += which == RAYS_LEFT && i > 0 ? 2 : 1;
    sign_stretches_clear(&radii);
    return meetings <= 1;
}

/* A polynomial in the cosine that vanishes where two roots of the last margin meet, or one passes
 * through 0 or infinity. False if FLINT cannot compute it. */
static bool find_critical_rays(fmpq_poly_t out, const margins *region)
{
    const fmpq_mpoly_ctx_struct *ring = region->ring;
    fmpq_mpoly_t edge, discriminant;
    LOCAL(fmpq_poly, end);
    fmpq_mpoly_init(edge, ring);
    fmpq_mpoly_init(discriminant, ring);
    const bool is_found =
        margins_squarefree(edge, region->minors + region->count - 1, false, ring) &&
        fmpq_mpoly_discriminant(discriminant, edge, MARGIN_SCALE, ring);
    /* The radius itself is a factor, so the discriminant also vanishes where a root passes 0. */
    margins_coefficient(out, discriminant, 0, ring);
    margins_coefficient(end, edge, fmpq_mpoly_degree_si(edge, MARGIN_SCALE, ring), ring);
    fmpq_poly_mul(out, out, end);
    fmpq_mpoly_clear(edge, ring);
    fmpq_mpoly_clear(discriminant, ring);
    return is_found && !fmpq_poly_is_zero(out);
}

static const char *find_obstacle(const margins *region, rays which)
{
    LOCAL(fmpq_poly, critical);
    const char *obstacle = "FLINT cannot find the rays that touch the stability region";
    if (find_critical_rays(critical, region)) {
        sign_stretches cosines;
        sign_stretches_init(&cosines, critical, &(fmpz){-1}, &(fmpz){which == RAYS_ALL});
        obstacle = NULL;
        for (slong i = 0; i < cosines.count && !obstacle; i++)
            if (!meets_once(region, cosines.points + i, which))
                obstacle = "some ray from 0 enters the stability region again after leaving it";
        sign_stretches_clear(&cosines);
    }
    return obstacle;
}

const char *rays_obstacle(const time_rule *rule, rays which)
{
    if (time_rule_degree(rule) > RAYS_MAX_STAGES)
        return "the exact test of the stability region's rays takes 10 stages at most";
    /* mu = radius kappa */
    fmpq_poly_struct above[2];
    const fmpq below[2] = {{1, 1}, {0, 1}};
    fmpq_poly_init(above);
    fmpq_poly_init(above + 1);
    fmpq_poly_set_coeff_si(above + 1, 1, 1);
    margins region;
    margins_init(&region, rule, above, below, 2);
    /* With no margin the region has no inside. Leapfrog's is a part of the imaginary axis. */
    const char *obstacle = region.count ? find_obstacle(&region, which) : NULL;
    margins_clear(&region);
    fmpq_poly_clear(above);
    fmpq_poly_clear(above + 1);
    return obstacle;
}
