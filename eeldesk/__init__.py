"""EelDesk: assessment of European eel stocks."""

from eeldesk import moved

__version__ = "1.0.0"

moved.install()
