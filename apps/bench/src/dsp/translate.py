"""Prints the seconds that GNU Radio takes to shift a 2.4 MS/s cf32 file by 100 kHz and decimate it by 8.

Starting Python and loading GNU Radio are not counted. The filter meets iq's specification: flat to 0.4 of the output
rate, and 60 dB down from 0.6.
"""
import sys
import time

from gnuradio import blocks, filter, gr
from gnuradio.fft import window

RATE = 2.4e6
OUTPUT_RATE = RATE / 8

taps = filter.firdes.low_pass_2(1, RATE, 0.5 * OUTPUT_RATE, 0.2 * OUTPUT_RATE, 80, window.WIN_KAISER, 5.65)
graph = gr.top_block()
graph.connect(
    blocks.file_source(gr.sizeof_gr_complex, sys.argv[1]),
    filter.freq_xlating_fir_filter_ccf(8, taps, 100e3, RATE),
    blocks.file_sink(gr.sizeof_gr_complex, sys.argv[2]),
)
start = time.perf_counter()
graph.run()
print(time.perf_counter() - start)
