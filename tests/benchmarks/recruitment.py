"""The speed of the recruitment model, on the data that lie beside the checkout.

python -m tests.benchmarks.recruitment [--jags [--short]] [--europe] [--routes]

--jags    also run the French fit with the paper's noise in JAGS (about 20 minutes)
--short   with --jags, a run of one minute, whose effective draws are only a rough figure
--europe  also fit Europe, with drifting shares and local effects
--routes  also compare nutpie's two ways of calling the density, on one and two cores
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
JAGS_ITERATIONS, SHORT_ITERATIONS = 130_000, 5000
PAPER = {"priors": "paper", "allocation_noise": True}

_IN_A_NEW_PROCESS = """
import json, sys, time
from pathlib import Path
from eeldesk.models.checks import perform
from tests.models.recruitment.reference import KIND, read_inputs
inputs, began = read_inputs(Path(sys.argv[1]), **json.loads(sys.argv[2])), time.perf_counter()
result = perform(KIND, inputs)
figures = {indicator.name: indicator.value for indicator in result.indicators}
figures |= {"seconds": time.perf_counter() - began, "cpu": time.process_time()}
if sys.platform == "linux":
    figures["gb"] = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 2**20
print(json.dumps(figures | {"reliable": result.unreliable is None}))
"""


def whole_task(title, aim, area, values, **environment):
    """From the tables to the finished result, imports included."""
    command = [sys.executable, "-c", _IN_A_NEW_PROCESS, SHARED / "data" / area, json.dumps(values)]
    output = subprocess.check_output(command, cwd=ROOT, env=os.environ | environment)
    found = json.loads(output)
    print(
        f"{title}: {found['seconds']:.1f} s, {found.get('gb', np.nan):.2f} GB ({aim}); "
        f"{found['cpu']:.1f} s of CPU\n"
        f"  {'' if found['reliable'] else 'NOT '}reliable after {found['draws']:.0f} draws: "
        f"R-hat {found['max_rhat']:.3f}, ESS {found['min_ess']:.0f}, "
        f"{found['divergences']:.0f} divergences"
    )


def france(**values):
    from tests.models.recruitment.reference import read_inputs

    return read_inputs(SHARED / "data" / "france", **values)


def timed(work):
    wall, cpu = time.perf_counter(), time.process_time()
    done = work()
    return done, time.perf_counter() - wall, time.process_time() - cpu


def effective_draws_a_second(title, values, seeds):
    """The worst of the quantities that the JAGS script follows, tuning and checks included."""
    from eeldesk.core.monitor import Monitor
    from eeldesk.models.recruitment.inputs.model import Model
    from eeldesk.models.recruitment.model.diagnostics import mixing
    from eeldesk.models.recruitment.tasks.fit import fit

    inputs, rates, divergences, made = france(**values), [], 0, 0
    for seed in range(1, seeds + 1):
        found, wall, cpu = timed(lambda s=seed: fit(Model.of(inputs), inputs.values, s, Monitor()))
        draws, walk_sd = found.posterior.draws, found.posterior.walk_sd(np.random.default_rng(seed))
        followed = np.column_stack([draws.log_total, draws.beta, draws.log_share[:, 0], walk_sd])
        worst = mixing(followed.reshape(4, -1, followed.shape[1])).bulk_ess.min()
        rates.append((worst / wall, worst / cpu))
        divergences, made = divergences + found.divergences, made + len(draws)
    by_wall, by_cpu = np.median(rates, axis=0)
    print(f"{title}, worst effective draws a second: {by_wall:.0f} ({by_cpu:.0f} a second of CPU)")
    print(f"  {divergences} divergences in {made} draws over {seeds} seeds (aim: under 0.1%)")
    return by_wall, by_cpu


def beside_jags(by_wall, by_cpu, iterations):
    script = SHARED / "peers" / "gerem_jags.R"
    if not (script.exists() and shutil.which("Rscript") and shutil.which("jags")):
        print("JAGS skipped: it needs ../shared/peers/gerem_jags.R, jags and r-cran-rjags")
        return
    command = ["Rscript", script, SHARED / "data" / "france", "1000", str(iterations)]
    before = os.times().children_user
    output = subprocess.check_output(command, text=True)
    cpu = os.times().children_user - before
    seconds, worst = map(float, re.search(r"seconds (\S+) min_ess (\S+)", output).groups())
    print(f"JAGS, 3 chains of {iterations}: {worst:.0f} effective draws in {seconds:.0f} s")
    print(f"  ours is {by_wall * seconds / worst:.0f} times its rate")
    if cpu:
        print(f"  by CPU time, as JAGS uses one core: {by_cpu * cpu / worst:.0f} times")


def routes(draws=2000):
    from eeldesk.models.recruitment.inputs.model import Model
    from eeldesk.models.recruitment.model.layout import Evaluator
    from eeldesk.models.recruitment.tasks import sampler

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import nutpie
        from nutpie.compiled_pyfunc import from_pyfunc
    model = Model.of(france())

    def python_density():
        evaluate = Evaluator(model)
        return lambda position: (evaluate(position), evaluate.gradient.copy())

    def through_python(cores):
        expand = lambda *_seeds: lambda position: {"x": position}  # noqa: E731
        shapes = [np.dtype(float)], [(model.size,)], ["x"]
        nutpie.sample(
            from_pyfunc(model.size, python_density, expand, *shapes),
            draws=draws,
            tune=sampler.TUNING_DRAWS,
            chains=sampler.CHAINS,
            cores=cores,
            seed=1,
            target_accept=0.9,
            progress_bar=False,
            return_raw_trace=True,
        )

    def through_c():
        with sampler.Chains(model, [1], draws, 0.9) as chains:
            chains.draw(draws, lambda _made: None)

    for title, work in (
        ("from_pyfunc, one core", lambda: through_python(1)),
        ("from_pyfunc, two cores", lambda: through_python(2)),
        ("C function, all cores", through_c),
    ):
        _, wall, cpu = timed(work)
        print(f"4 chains of {draws} draws, {title}: {wall:.2f} s ({cpu:.2f} s of CPU)")


def main(flags):
    if not (SHARED / "data" / "france").exists():
        print("Skipped: ../shared/data is absent; it is not distributed with EelDesk")
        return
    with tempfile.TemporaryDirectory() as cache:
        whole_task("France, first run", "compiles", "france", {}, NUMBA_CACHE_DIR=cache)
        whole_task("France, next start", "default", "france", {}, NUMBA_CACHE_DIR=cache)
        whole_task("France, paper's noise", "aim: 15 s", "france", PAPER, NUMBA_CACHE_DIR=cache)
    effective_draws_a_second("France", {}, 5)
    rates = effective_draws_a_second("With the paper's noise", PAPER, 3)
    if "--europe" in flags:
        options = {"drifting_shares": True, "local_effects": True}
        whole_task("Europe", "aim: 120 s, 2 GB", "europe", options)
    if "--routes" in flags:
        routes()
    if "--jags" in flags:
        beside_jags(*rates, SHORT_ITERATIONS if "--short" in flags else JAGS_ITERATIONS)


if __name__ == "__main__":
    main(sys.argv[1:])
