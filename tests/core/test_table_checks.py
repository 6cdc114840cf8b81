from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import T

NAME = {"label": T("x"), "help": T("x")}
SPEC = TableSpec(
    name="catches",
    **NAME,
    columns=(
        Column(name="site", kind="text", refers_to=("sites", "site"), **NAME),
        Column(name="year", kind="year", **NAME),
        Column(name="kg", minimum=0, **NAME),
    ),
    key=("site", "year"),
    continuous="year",
)
SITES = {"sites": Table.of(site=["Vaccarès", "Impériaux"])}


def test_every_fault_is_listed_with_its_place():
    table = Table.of(
        site=["Vaccarès", "Vacares", "Vaccarès", "Impériaux"],
        year=[2000, 2001, 2000, 98],
        kg=[-1, None, "many", 3],
    )
    found = {(p.row, p.column): str(p.text) for p in check_table(SPEC, table, SITES)}
    assert set(found) == {(0, "kg"), (1, "kg"), (2, "kg"), (1, "site"), (2, "site"), (3, "year")}
    assert "Did you mean “Vaccarès”?" in found[1, "site"]
    assert "earlier row" in found[2, "site"]


def test_a_gap_is_pointed_out_within_its_own_series_and_does_not_block():
    table = Table.of(
        site=["Vaccarès", "Impériaux", "Vaccarès"], year=[2000, 2001, 2002], kg=[1] * 3
    )
    [gap] = check_table(SPEC, table, SITES)
    assert (gap.row, gap.blocking) == (2, False)


def test_a_missing_column():
    [problem] = check_table(SPEC, Table.of(site=["Vaccarès"], year=[2000]), SITES)
    assert (problem.column, problem.row) == ("kg", None)
