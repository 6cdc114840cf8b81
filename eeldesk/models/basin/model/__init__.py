"""The basin's equations, numbered as in docs/models/basin.md, and the algorithms of its search.

Those that the habitats use too, ΣA among them, are in `eeldesk.core.habitat.equations`.
"""
