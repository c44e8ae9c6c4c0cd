"""cu8 to cf32 at iq's default scale, in chunks that stay in cache: convert_numpy.py <in> <out>"""
import sys

import numpy as np

codes = np.empty(65536, np.uint8)
floats = np.empty(65536, np.float32)
with open(sys.argv[1], "rb", buffering=0) as source, open(sys.argv[2], "wb", buffering=0) as sink:
    while count := source.readinto(codes):
        block = floats[:count]
        np.subtract(codes[:count], np.float32(127.4), out=block)
        block *= np.float32(1 / 128)
        sink.write(block)
