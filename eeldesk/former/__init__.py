"""Released functions that EelDesk no longer calls, written over the code that replaced them.

`eeldesk.moved` gives them their old paths. Nothing else imports this package.
"""
