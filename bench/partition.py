"""Reads weighted links from standard input, and divides their nodes on one thread.

Prints the seconds that the search took, and then each node with its module at each level.

Usage: partition.py infomap|infomap-directed|infomap-levels|plm SEED
"""

import sys
import time

Links = list[tuple[int, int, float]]
Found = tuple[float, dict[int, tuple[int, ...]]]


def run_infomap(links: Links, seed: int, two_level: bool, directed: bool) -> Found:
    import infomap

    search = infomap.Infomap(silent=True, seed=seed, two_level=two_level, directed=directed)
    search.add_links(links)
    start = time.perf_counter()
    result = search.run()
    return time.perf_counter() - start, result.multilevel_modules()


def run_plm(links: Links, seed: int) -> Found:
    import networkit

    networkit.setNumberOfThreads(1)
    networkit.setSeed(seed, False)
    graph = networkit.Graph(1 + max(max(link[:2]) for link in links), weighted=True)
    for link in links:
        graph.addEdge(*link)
    search = networkit.community.PLM(graph)
    start = time.perf_counter()
    search.run()
    seconds = time.perf_counter() - start
    return seconds, {node: (x,) for node, x in enumerate(search.getPartition().getVector())}


if __name__ == "__main__":
    method, seed = sys.argv[1], int(sys.argv[2])
    links: Links = [(int(a), int(b), float(x)) for a, b, x in map(str.split, sys.stdin)]
    seconds, modules = (
        run_plm(links, seed)
        if method == "plm"
        else run_infomap(links, seed, method != "infomap-levels", method == "infomap-directed")
    )
    print(seconds)
    for node, path in modules.items():
        print(node, *path)
