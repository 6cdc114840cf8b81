"""EelDesk: assessment of European eel stocks."""

__version__ = "1.0.0"
