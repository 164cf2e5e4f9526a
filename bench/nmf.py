"""Runs scikit-learn's KL NMF on FOLDER/links.mtx, and prints the seconds of each run.

Run n writes its row factors, then its column factors, to FOLDER/n.txt.

Usage: nmf.py FOLDER K RUNS
"""

import sys
import time
from pathlib import Path

import numpy as np
from scipy.io import mmread
from scipy.sparse import csr_matrix
from sklearn.decomposition import NMF


def main(folder: Path, k: int, runs: int) -> None:
    links = csr_matrix(mmread(str(folder / "links.mtx")), dtype=float)
    for run in range(1, runs + 1):
        model = NMF(
            k,
            beta_loss="kullback-leibler",
            solver="mu",
            init="nndsvda",
            tol=1e-5,
            max_iter=1000,
            random_state=run,
        )
        start = time.perf_counter()
        row = model.fit_transform(links)
        print(time.perf_counter() - start)
        np.savetxt(folder / f"{run}.txt", np.vstack([row, model.components_.T]))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
