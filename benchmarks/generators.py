"""The generators at 20,000 and 200,000 vertices. Near-linear time shows as a ratio near 1."""

import math

from timing import print_table, processor_time

import peakless

SMALL, LARGE = 20_000, 200_000

SIZES = {
    "random-tree": lambda n: (n,),
    "k-tree": lambda n: (n, 3),
    "square-grid": lambda n: (math.isqrt(n),) * 2,
    "triangular-grid": lambda n: (math.isqrt(n),) * 2,
    "king-grid": lambda n: (math.isqrt(n),) * 2,
    "deltoid": lambda n: (math.isqrt(2 * n),),
    "co-sun": lambda n: (math.isqrt(2 * n),),  # It is dense, so here it is the edges that grow tenfold.
    "tree-product": lambda n: (math.isqrt(n),) * 2,
    "simplex": lambda n: (n,),
    "hypercube": lambda n: (n.bit_length(),),
    "grid-with-tail": lambda n: (math.isqrt(n // 3),),
    "hitting-set": lambda n: (n // 2, 8),
}


def row(family, sizes, hubs=False):
    def measure(n):
        seconds, made = processor_time(
            lambda: peakless.generate(family, *sizes(n), hubs=hubs), 3, patience=0.5
        )
        return seconds, seconds / (made.vertices + made.edges), made

    (_, small, _), (seconds, large, made) = measure(SMALL), measure(LARGE)
    return family + " --hubs" * hubs, made.vertices, made.edges, seconds, large / small


def rows():
    yield from (row(family, sizes) for family, sizes in SIZES.items())
    yield from (row(name, lambda n: (n,)) for name in peakless.CLASSES)
    for name in ("weakly-bridged", "helly", "bipartite-helly", "cube-free-median"):
        yield row(name, lambda n: (n,), hubs=True)


if __name__ == "__main__":
    header = ["generator", "vertices", "edges", "seconds", "time per vertex and edge, over that at a tenth"]
    print_table(
        "The three generators that grow fastest", header, sorted(rows(), key=lambda row: -row[-1])[:3]
    )
