"""Prints the seconds that GNU Radio takes to make mono audio of a station 100 kHz off the centre of a 2.4 MS/s cf32 file.

It is printed on stderr. Starting Python and loading GNU Radio are not counted.
"""
import sys
import time

from gnuradio import analog, blocks, filter, gr

RATE = 2.4e6

# A usual channel filter, of 193 taps: 6 dB down at 100 kHz like iq's, but less steep and less deep.
taps = filter.firdes.low_pass(1, RATE, 100e3, 30e3)
graph = gr.top_block()
graph.connect(
    blocks.file_source(gr.sizeof_gr_complex, sys.argv[1]),
    filter.freq_xlating_fir_filter_ccf(10, taps, 100e3, RATE),
    analog.wfm_rcv(RATE / 10, 5),
    blocks.float_to_short(1, 16384),
    blocks.file_sink(gr.sizeof_short, sys.argv[2]),
)
start = time.perf_counter()
graph.run()
print(time.perf_counter() - start, file=sys.stderr)
