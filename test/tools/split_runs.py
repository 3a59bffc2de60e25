"""Prints scikit-learn's train_test_split as runs for foreign_SUITE. Usage: split_runs.py SEED.

The test rows and then the training rows must be RandomState's permutation, as docs/porting.md says.
"""

import math
import sys
import zlib

import sklearn
from sklearn.model_selection import train_test_split

print(f"%% Recorded from scikit-learn {sklearn.__version__} by split_runs.py.")
for seed, size in [(42, 10), (42, 150), (int(sys.argv[1]) % 2**32, 1001)]:
    train, test = train_test_split(range(size), random_state=seed)
    assert len(test) == math.ceil(size * 0.25)
    crc = zlib.crc32(b"".join(b"%d," % row for row in test + train))
    print(f"{{rand_nif_numpy,random_state,{seed},[{{permutation,[{size}],{crc}}}]}}.")
