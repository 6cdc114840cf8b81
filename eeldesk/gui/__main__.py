import sys

from eeldesk.gui.app import main

sys.exit(main())
