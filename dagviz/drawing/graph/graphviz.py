"""Running Graphviz's dot: through pygraphviz or, in a browser, through Viz.js."""

import json
import sys
from contextlib import closing

from dagviz.model.parallel import GRAPHVIZ


def run_dot(source: str) -> tuple[str, dict[str, str], dict[tuple[str, str], str]]:
    """Return the graph's `bb`, each node's `pos` by its name, and each edge's `pos` by its tail and head."""
    if sys.platform == "emscripten":
        from viz import render  # web/site/worker.js provides it

        graph = json.loads(render(source))
        nodes = {each["_gvid"]: each for each in graph["objects"] if "pos" in each}
        edges = {(nodes[x["tail"]]["name"], nodes[x["head"]]["name"]): x["pos"] for x in graph.get("edges", ())}
        return graph["bb"], {each["name"]: each["pos"] for each in nodes.values()}, edges
    import pygraphviz

    with GRAPHVIZ, closing(pygraphviz.AGraph(string=source)) as dot:
        dot.layout("dot")
        places = {str(node): node.attr["pos"] for node in dot.nodes()}
        return dot.graph_attr["bb"], places, {(str(x[0]), str(x[1])): x.attr["pos"] for x in dot.edges()}
