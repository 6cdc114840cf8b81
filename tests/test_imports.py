"""No module takes part in a circle of imports, even one made only for type checking."""

import graphlib

import grimp


def test_there_is_no_circle_of_imports():
    graph = grimp.build_graph("eeldesk", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    order = list(graphlib.TopologicalSorter(imports).static_order())  # Raises, naming the circle.
    assert order.index("eeldesk.core.parameters") < order.index("eeldesk.core.inputs")
