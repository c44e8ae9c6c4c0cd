"""The figures of iq stats, from a whole cu8 file in memory: stats_numpy.py <in>"""
import sys

import numpy as np

codes = np.fromfile(sys.argv[1], np.uint8)
values = (codes - np.float32(127.4)) / np.float32(128)
i, q = values[0::2], values[1::2]
power = i * i + q * q
at_limit = (codes == 0) | (codes == 255)
for channel in i, q:
    print(channel.mean(), channel.std(), channel.min(), channel.max())
print(power.mean(), power.max(), (i * q).mean(), np.count_nonzero(at_limit.view(np.uint16)))
