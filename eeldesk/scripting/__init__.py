"""Work with nobody at the screen: the Python interface, and what the command line shares with it.

Programs import the public names from ``eeldesk`` itself. ``docs/python.md`` describes them.
"""
