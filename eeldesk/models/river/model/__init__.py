"""The river's equations, numbered as in docs/models/river.md, and from M1 in network.md.

A "row" is one set of input values: row 0 is central, and each of the others is a random draw.
"""
