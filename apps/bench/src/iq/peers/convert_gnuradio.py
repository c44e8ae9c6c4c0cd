"""The osmocom wiki's cu8 to .cfile flowgraph: convert_gnuradio.py <in> <out>"""
import sys

from gnuradio import blocks, gr

graph = gr.top_block()
split = blocks.deinterleave(gr.sizeof_float)
join = blocks.float_to_complex()
graph.connect(blocks.file_source(gr.sizeof_char, sys.argv[1]), blocks.uchar_to_float(), split)
for channel in 0, 1:
    graph.connect((split, channel), blocks.add_const_ff(-127), blocks.multiply_const_ff(0.008), (join, channel))
graph.connect(join, blocks.file_sink(gr.sizeof_gr_complex, sys.argv[2]))
graph.run()
