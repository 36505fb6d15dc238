"""A row's calculation, line by line, as a checker would redo it; and the shapes and curves that are drawn.

Each line is one expression, which gives its number here, its equation on the sheet and its formula in the workbook.
The search has the same physics in `limitstates`, vectorized: tests hold the two together over random sections, and
every sheet compares its own results with its row's.
"""
