"""What eeldesk-cli.exe runs."""

import sys

from eeldesk.cli import main

sys.exit(main())
