"""Everything that is done to a file once its columns are matched to the table's, in order.

A check is a function of the `ReadingState`. It yields a `Doubt` for whatever the user may need to
decide, and the doubt's ``apply`` acts on the answer. A step with nothing to ask returns None.
"""

from collections.abc import Callable, Iterable

from eeldesk.core.monitor import Monitor
from eeldesk.importing.maps import coordinates
from eeldesk.importing.meaning import (
    catches,
    codes,
    columns,
    counting,
    derived,
    faults,
    identity,
    leftovers,
    lots,
    marks,
    rows,
    seasons,
    subtotals,
    unit_notes,
    visits,
)
from eeldesk.importing.questions import Doubt, Interview
from eeldesk.importing.reading import ReadingState

Check = Callable[[ReadingState], Iterable[Doubt] | None]

CHECKS: tuple[Check, ...] = (
    # The sheet as it was laid out.
    coordinates.pair_the_columns,
    marks.partly_struck_cells,
    marks.scaled_figures,
    marks.merged_figures,
    marks.struck_cells,
    rows.drop_non_data,
    rows.blanks_below_labels,
    rows.drop_gaps_of_one_series,
    rows.make_long,
    # One row for each record.
    subtotals.total_rows,
    rows.add_stages_of_species,
    counting.days_off,
    counting.marked_zeros,
    identity.visits_not_fished,
    rows.filter_rows,
    visits.numbers_of_passes,
    visits.visits_without_area,
    catches.totals_beside_passes,
    visits.eels_without_catch,
    visits.marked_as_empty,
    visits.copied_rows,
    lots.lots_and_batches,
    rows.drop_rows_left_out,
    codes.unknown_codes,
    rows.require_rows,
    # The values of the table's columns.
    columns.read_columns,
    coordinates.to_degrees,
    seasons.months_of_seasons,
    derived.derive_values,
    unit_notes.contradicted_units,
    columns.apply_corrections,
    columns.drop_empty_columns,
    identity.passes_on_later_days,
    visits.eels_of_other_visits,
    faults.faulty_cells,
    visits.whole_sheet,
    faults.repeated_keys,
    # What the table did not take.
    leftovers.unknown_columns,
    leftovers.report_unused_columns,
    leftovers.report_ices_quality,
)
#: Cells pasted into part of a table must keep their rows, so they skip the checks before this one.
FIRST_FOR_BLOCKS = CHECKS.index(rows.drop_rows_left_out)


def settle_each(doubts: Iterable[Doubt] | None, interview: Interview) -> None:
    """Each doubt is settled before its check goes on, so the next one sees the answer's effect."""
    for doubt in doubts or ():
        doubt.apply(interview.settle(doubt))


def run_checks(state: ReadingState, monitor: Monitor) -> None:
    for check in CHECKS[FIRST_FOR_BLOCKS if state.request.is_block else 0 :]:
        monitor.check()
        settle_each(check(state), state.interview)
    if state.interview.is_open:  # Faults are likely to come from what is not yet answered.
        state.reading.problems = []
