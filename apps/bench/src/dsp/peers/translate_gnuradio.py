"""Prints the seconds that GNU Radio takes to shift a 2.4 MS/s cf32 file by 100 kHz and decimate it by 8.

It is printed on stderr. Starting Python and loading GNU Radio are not counted.
"""
import sys
import time

from gnuradio import blocks, filter, gr
from scipy import signal

RATE = 2.4e6
OUTPUT_RATE = RATE / 8

# The shortest filter that meets iq's specification: 0.1 dB to 0.4 of the output rate, and 60 dB down from 0.6.
taps = signal.remez(109, [0, 0.4 * OUTPUT_RATE, 0.6 * OUTPUT_RATE, RATE / 2], [1, 0], weight=[1, 11.5], fs=RATE)
graph = gr.top_block()
graph.connect(
    blocks.file_source(gr.sizeof_gr_complex, sys.argv[1]),
    filter.freq_xlating_fir_filter_ccf(8, list(taps), 100e3, RATE),
    blocks.file_sink(gr.sizeof_gr_complex, sys.argv[2]),
)
start = time.perf_counter()
graph.run()
print(time.perf_counter() - start, file=sys.stderr)
