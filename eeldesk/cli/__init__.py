"""``eeldesk-cli``: the window's engine for batch work. It never imports Qt."""

import errno
import sys
from collections.abc import Sequence

from eeldesk.system import startup

BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    startup.prepare()
    from eeldesk.cli.parser import build_parser
    from eeldesk.core.problems import InputError
    from eeldesk.system.files import FileError
    from eeldesk.system.language import set_language

    set_language()
    options = build_parser().parse_args(arguments)
    try:
        options.command(options)
    except (InputError, FileError) as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # A closed pipe is EINVAL on Windows.
            raise
        sys.stdout = None  # The reader, such as `head`, has all it wants.
    return 0
