"""The northern basin of the example, then many like it fed by one recruitment model.

python -m tests.benchmarks.basin [MOST BASINS]
"""

import sys
import time

from eeldesk.core.scenarios import new_id
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from installer.examples import whole_chain


def timed(label, work):
    began = time.perf_counter(), time.process_time()
    done = work()
    clock, processor = time.perf_counter() - began[0], time.process_time() - began[1]
    print(f"{label}: {clock:.2f} s, {processor:.2f} s of processor time", flush=True)
    return done


def copied(basin, source, number, count):
    """With ids of its own, a share of the glass eels, and a lagoon of another size."""
    text = basin.model_dump_json()
    for node in basin.walk():
        text = text.replace(f'"{node.id}', f'"{new_id()}')
    basin = Node.model_validate_json(text).replace(name=f"Basin {number}")
    for child in basin.children:
        if child.kind == "demography":
            child = child.with_values({"area_ha": (6000 + 50 * number) / count})
            effort = child.tables["effort"]
            nets = [n / count for n in effort.cells("nets")]
            child = child.with_tables({"effort": effort.of(month=effort.cells("month"), nets=nets)})
        elif child.link.source == source.id:
            child = child.replace(link=child.link.replace(share=1 / count))
        basin = basin.updated(child)
    return basin


def main():
    project = whole_chain.build()
    source, north, _ = project.children
    workspace = engine.run(Workspace(project), north.id)
    for _ in range(3):
        steps = engine.run_steps(workspace, north.id, again=True)
        timed("The northern basin and its three plans", lambda steps=steps: list(steps))
    regional = [workspace.stored(source.id)]
    most = int(sys.argv[1]) if sys.argv[1:] else 100
    for count in (most // 10, most):
        basins = [copied(north, source, number, count) for number in range(count)]
        many = Workspace(project.replace(children=(source, *basins)), regional)
        label = f"{count} linked basins, with their models and the total"
        done = timed(label, lambda many=many: engine.run(many, project.id))
        assert all(done.is_current(basin.id) for basin in basins)


if __name__ == "__main__":
    main()
