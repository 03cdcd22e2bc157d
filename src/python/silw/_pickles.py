"""What the pickles of release 0.2.0 name: its modules, and the recipe that a result kept for its
picture."""
import sys
from collections import namedtuple

from ._running import Request

PartChoices = namedtuple("PartChoices", "file time_file as_typed equation condition splitting "
                         "peclet mach at_limits d family bias time")
SchemeChoices = namedtuple("SchemeChoices", "side closure closure_order kd alpha ca cfl ghosts")


class Recipe:
    parts: PartChoices
    scheme: SchemeChoices

    def request(self, question: str) -> Request:
        given = self.parts._asdict() | self.scheme._asdict()
        given.update(side={0: "inflow", 1: "outflow"}.get(given["side"]),
                     as_typed="true" if given["as_typed"] else None,
                     cfl="max" if given["cfl"] < 0 else given["cfl"],
                     file=None, time_file=None, at_limits=None, ghosts=None)
        given |= {key: given[key] or None for key in ("d", "closure_order", "kd", "alpha", "cfl")}
        texts = {key: value if isinstance(value, bytes) else str(value).encode()
                 for key, value in given.items() if value is not None}
        return Request(question, texts, self.parts.file, self.parts.time_file)


def register() -> None:
    """Each of those modules held a function too, which a pickle may name."""
    merged = type(sys)("silw._pickles.merged")
    for name in ("", "._limits", "._verdicts", "._weights", "._flows", "._pickles"):
        items = vars(sys.modules["silw" + name]).items()
        vars(merged).update({key: item for key, item in items if key[0] != "_"})
    for name in ("cauchy cfl check converge design flow gain ghosts growth intervals map matrix "
                 "merit prove scan solve spectrum subject table verify").split():
        sys.modules[f"silw._{name}"] = merged
