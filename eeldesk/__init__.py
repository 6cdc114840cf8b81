"""EelDesk: assessment of European eel stocks."""

from eeldesk import cpp_runtime, moved

__version__ = "1.1.0"

moved.install()
cpp_runtime.provide()
