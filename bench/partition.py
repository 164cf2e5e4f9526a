"""Reads weighted links from standard input, and prints each node with its module at each level.

Usage: multilevel.py SEED
"""

import sys

import infomap

if __name__ == "__main__":
    search = infomap.Infomap(silent=True, seed=int(sys.argv[1]))
    for line in sys.stdin:
        source, target, weight = line.split()
        search.add_link(int(source), int(target), float(weight))
    result = search.run()
    for node, modules in result.multilevel_modules().items():
        print(node, *modules)
