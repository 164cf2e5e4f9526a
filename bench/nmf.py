"""Prints the seconds and Poisson log-likelihood of five runs of scikit-learn's KL NMF.

Usage: nmf.py MATRIX_MARKET_FILE K
"""

import sys
import time

import numpy as np
from scipy.io import mmread
from scipy.sparse import csr_matrix
from scipy.special import gammaln
from sklearn.decomposition import NMF


def run(matrix: csr_matrix, k: int, seed: int) -> tuple[float, float]:
    model = NMF(
        k,
        beta_loss="kullback-leibler",
        solver="mu",
        init="nndsvda",
        tol=1e-5,
        max_iter=1000,
        random_state=seed,
    )
    start = time.perf_counter()
    row = model.fit_transform(matrix)
    seconds = time.perf_counter() - start
    col, cells = model.components_.T, matrix.tocoo()
    rates = (row[cells.row] * col[cells.col]).sum(axis=1)
    on_links = cells.data * np.log(rates) - gammaln(cells.data + 1)
    return seconds, on_links.sum() - row.sum(axis=0) @ col.sum(axis=0)


if __name__ == "__main__":
    links = csr_matrix(mmread(sys.argv[1]), dtype=float)
    for number in range(5):
        print(*run(links, int(sys.argv[2]), number))
