"""EelDesk: assessment of European eel stocks."""

from eeldesk import moved

__version__ = "1.1.0"

moved.install()
