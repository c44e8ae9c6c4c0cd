"""Prints on stderr the seconds that scipy.signal.welch takes on a cf32 file. Starting Python and reading are not counted."""
import sys
import time

import numpy
from scipy import signal

# Pieces of this size are quicker than one call on the whole file, which also needs several times its size in memory.
PIECE = 2**14

seconds = 0
with open(sys.argv[1], "rb") as file:
    while (samples := numpy.fromfile(file, numpy.complex64, PIECE)).size:
        start = time.perf_counter()
        signal.welch(samples, nperseg=1024, detrend=False, return_onesided=False)
        seconds += time.perf_counter() - start
print(seconds, file=sys.stderr)
