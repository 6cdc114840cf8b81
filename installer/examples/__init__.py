"""Builders of the example projects: each module defines ``build() -> Node``."""
