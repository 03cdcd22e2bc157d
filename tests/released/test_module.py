"""The Python module keeps the interface and the answers of release 0.2.0."""
import base64
import pickle

import pytest

import module
from agreement import differences, load
from corrections import as_released, unexcused

STORED = load("module.json.xz")


def test_interface() -> None:
    """An argument may gain a place or a default, but keeps one that it had."""
    found = [f"{path}: {how}" for path, how in differences(STORED["interface"], module.interface())
             if not how.startswith("None became")]
    assert not found, "\n".join(found)


@pytest.mark.parametrize("call", module.CALLS)
def test_answer(call: str) -> None:
    result = module.evaluate(as_released(call))
    answer = module.answer(result)
    found = unexcused(call, STORED["answers"][call], answer)
    assert not found, "\n".join(found[:8])
    assert not list(differences(answer, module.answer(pickle.loads(pickle.dumps(result)))))


@pytest.mark.parametrize("call", STORED["pickles"])
def test_a_released_pickle_loads(call: str) -> None:
    result = pickle.loads(base64.b64decode(STORED["pickles"][call]))
    assert not list(differences(STORED["answers"][call], module.answer(result)))
    assert str(result)
