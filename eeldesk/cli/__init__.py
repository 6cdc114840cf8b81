"""``eeldesk-cli``: the window's engine for batch work. It never imports Qt."""

import sys
from collections.abc import Sequence

from eeldesk.cli.streams import outlets
from eeldesk.system import startup

NOT_PRINTED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    startup.prepare()
    with outlets() as output:
        status = _perform(arguments)
        output.flush()
        if output.lost:
            from eeldesk.core.text import _

            print(
                _("The output could not be written: {reason}", reason=output.failure),
                file=sys.stderr,
            )
            return status or NOT_PRINTED
    return status


def _perform(arguments: Sequence[str] | None) -> int:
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
    return 0
