"""Chains of nutpie's No-U-Turn sampler that can be continued, on the compiled density.

nutpie's threads call the density as a C function, so they never wait for Python's lock. Only its
compiled core is loaded: the package around it would bring in ArviZ, Matplotlib and xarray, which
take seconds, warn on import and write to the user's folders.
"""

import importlib.machinery
import importlib.util
import sys
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import T
from eeldesk.models.recruitment.model import density
from eeldesk.models.recruitment.model.layout import Evaluator, StateSpace
from eeldesk.models.recruitment.records.fit import CHAINS

TUNING_DRAWS = 400
_START_SPREAD, _START_TRIES = 0.3, 100
_POLL_S = 0.01
_CORE = "nutpie._lib"
_loading = threading.Lock()


def warm_up() -> None:
    """Importing this module compiles the density, or reads it from the cache."""
    _nutpie()


def _nutpie() -> Any:
    with _loading:
        if _CORE not in sys.modules:
            package = importlib.util.find_spec("nutpie")
            folders = package.submodule_search_locations if package else None
            spec = importlib.machinery.PathFinder.find_spec(_CORE, folders) if folders else None
            if spec is None or spec.loader is None:
                raise ModuleNotFoundError(_CORE, name=_CORE)
            core = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(core)
            sys.modules[_CORE] = core
        return sys.modules[_CORE]


def _start(model: StateSpace, rng: np.random.Generator) -> Floats:
    """A point near the first guess that nutpie accepts: it refuses a zero in the gradient."""
    evaluate = Evaluator(model)
    for _ in range(_START_TRIES):
        position = rng.normal(0, _START_SPREAD, model.size)
        if np.isfinite(evaluate(position)) and evaluate.gradient.all():
            return position
    text = T("The series are too far apart in size to be fitted together. Check their units.")
    raise InputError(Problem(text=text, table="series"))


class _Chain:
    def __init__(
        self,
        model: StateSpace,
        start: Floats,
        seed: int,
        most_draws: int,
        accept: float,
        tuning: int,
    ) -> None:
        nutpie, size, self._tuning = _nutpie(), model.size, tuning
        evaluator, self._made = Evaluator(model), np.zeros(1, dtype=np.int64)

        sizes: dict[str, int] = {}
        compiled = nutpie.PyMcModel(
            nutpie.LogpFunc(
                density.log_density.address, evaluator.addresses.ctypes.data, evaluator
            ),
            nutpie.ExpandFunc(
                size, size, density.keep_draw.address, self._made.ctypes.data, self._made
            ),
            nutpie.PyVariable.new_variables(["position"], ["float64"], [(size,)], sizes, {}),
            size,
            sizes,
            {},
            lambda _seed: start,
            None,
        )
        settings = nutpie.PyNutsSettings.Diag(seed)
        settings.num_chains, settings.num_tune, settings.num_draws = 1, tuning, most_draws
        settings.target_accept = accept
        self.sampler = nutpie.PySampler.from_pymc(
            settings, 1, compiled, nutpie.ProgressType.none(), nutpie.PyStorage.arrow()
        )

    @property
    def made(self) -> int:
        """The draws so far, tuning included."""
        return int(self._made[0])

    def has_stopped(self) -> bool:
        """Raises the error that stopped it, if any."""
        try:
            self.sampler.wait(_POLL_S / CHAINS)
        except TimeoutError:
            return False
        return True

    def read(self, count: int) -> tuple[Floats, NDArray[np.bool_]]:
        """The first draws after tuning, and whether each diverged."""
        from arro3.core import list_flatten

        while True:
            (draws,), (statistics,) = self.sampler.inspect().get_arrow_trace()
            if draws.num_rows >= self._tuning + count:
                break
            time.sleep(_POLL_S)  # A draw is counted just before it is stored.
        kept = slice(self._tuning, self._tuning + count)
        positions = list_flatten(draws.column("position")).to_numpy().reshape(draws.num_rows, -1)
        return positions[kept], statistics.column("diverging").to_numpy()[kept]


class Chains:
    """Sampling starts at once, on one thread a chain. Use it in a ``with``, which stops them.

    A chain's draws depend on its seed alone, so pausing and the number of cores change nothing.
    """

    def __init__(
        self,
        model: StateSpace,
        seed: Sequence[int],
        most_draws: int,
        accept: float,
        chains: int = CHAINS,
        tuning: int = TUNING_DRAWS,
    ) -> None:
        rng = np.random.default_rng(seed)
        starts = [(_start(model, rng), int(rng.integers(2**32))) for _ in range(chains)]
        self._chains = [_Chain(model, *start, most_draws, accept, tuning) for start in starts]
        self._tuning, self._goal = tuning, 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        for chain in self._chains:
            chain.sampler.abort()

    def draw(
        self, count: int, progress: Callable[[float], None]
    ) -> tuple[Floats, NDArray[np.bool_]]:
        """Go on to ``count`` draws a chain: positions and divergences, by chain and draw.

        ``progress`` is told the share of these new draws that is made. It may raise.
        """
        goal, running = self._tuning + count, list(self._chains)
        before, self._goal = self._goal, goal
        for chain in running:
            chain.sampler.resume()
        while running:
            made = sum(min(chain.made, goal) for chain in self._chains) / len(self._chains)
            progress((made - before) / (goal - before))
            for chain in list(running):
                stopped = chain.has_stopped()
                if chain.made >= goal:
                    chain.sampler.pause()
                    running.remove(chain)
                elif stopped:
                    raise RuntimeError("a chain stopped early")
        positions, diverged = zip(*(chain.read(count) for chain in self._chains), strict=True)
        return np.array(positions), np.array(diverged)
