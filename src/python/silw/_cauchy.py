"""The interior scheme alone."""
from dataclasses import dataclass

from ._library import fill, lib, text
from ._subject import Subject

SMALL_GROWTHS = (1e-6, 1e-3)


@dataclass(frozen=True)
class GrowthLimit:
    """No Fourier mode grows by more than `growth` a step, up to this CFL number."""
    growth: float
    cfl: float


def growth_limits(about: Subject) -> tuple[GrowthLimit, ...]:
    return tuple(GrowthLimit(growth, lib.silw_cauchy_growth_limit(about.stencil, about.integrator,
                                                                  growth))
                 for growth in SMALL_GROWTHS)


def advice(about: Subject) -> str | None:
    """Why the interior has no Cauchy limit, and a time method that was tested to be stable."""
    found = fill("silw_interior_advice", lib.silw_interior_advise, about.stencil,
                 about.parts.cfl_limit)
    return text(found.summary) or None
