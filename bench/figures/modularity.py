"""Reads directed links from standard input, and prints each node's module by directed modularity.

Usage: modularity.py NODES
"""

import sys

import igraph
import leidenalg

if __name__ == "__main__":
    links = [tuple(map(int, line.split())) for line in sys.stdin]
    graph = igraph.Graph(int(sys.argv[1]), links, directed=True)
    found = leidenalg.find_partition(
        graph, leidenalg.ModularityVertexPartition, n_iterations=-1, seed=1
    )
    print(*found.membership, sep="\n")
