import sys

from eeldesk.cli import main

sys.exit(main())
