"""The seven data sets of Lambert et al. 2006, with lengths simulated from its estimates."""

import numpy as np

from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.models.lengths.inputs.measures import USUAL
from eeldesk.models.lengths.kind import KIND
from eeldesk.models.lengths.model.equations import Biology, sexes
from eeldesk.project.document import Node

#: Name, year, eels (Table 1), female growth (Table 3), female share and H* (Table 4).
DATA_SETS = (
    ("1 Gironde aval", 2005, 40, 6.7, 0.99, 0.0246),
    ("2 Gironde centrale", 2005, 61, 6.7, 0.99, 0.0120),
    ("3 Gironde amont (DCE)", 2005, 29, 6.7, 0.99, 0.0),
    ("4 Gironde amont (DCR)", 2005, 112, 6.7, 0.11, 0.0),
    ("5 Garonne et Dordogne aval", 2005, 807, 5.2, 0.99, 0.1013),
    ("6 Garonne amont", 2005, 274, 4.7, 0.99, 0.0221),
    ("7 Affluents", 2002, 626, 4.7, 0.99, 0.0),
)


def simulated_mm(
    eels: int,
    growth_cm_year: float,
    female_share: float,
    mortality_per_cm: float,
    rng: np.random.Generator,
    trend: float = -0.0649,
) -> list[int]:
    values = {"female_growth_cm_year": growth_cm_year, "recruitment_trend": trend}
    biology = Biology.of(KIND.inputs(values).values)
    yellow = sexes(female_share) @ (biology.pristine_yellow * biology.survival(mortality_per_cm))
    classes_cm = rng.choice(biology.lengths_cm, eels, p=yellow / yellow.sum())
    return (10 * classes_cm + rng.integers(0, 10, eels)).astype(int).tolist()


def build() -> Node:
    rng = np.random.default_rng(2006)
    rows = [
        (site, year, length_mm)
        for site, year, eels, growth, share, mortality in DATA_SETS
        for length_mm in simulated_mm(eels, growth, share, mortality, rng)
    ]
    simulated = Origin(
        standing="simulated",
        note=T(
            "Simulated from the sample sizes and estimates of Lambert et al. 2006, Tables 1 and "
            "4. DCE marks a scientific trawl survey, and DCR a sample from fishers’ pots."
        ),
    )
    analysis = Node(
        kind="lengths",
        name=T("Seven water bodies"),
        values={"fit_by": "site"},
        tables={
            "lengths": Table.from_rows(("site", "year", "length"), rows, simulated),
            "sites": Table.from_rows(
                ("site", "female_growth_cm_year"),
                [(row[0], row[3]) for row in DATA_SETS],
                Origin(standing="published", note=T("Lambert et al. 2006, Table 3")),
            ),
        },
        scenarios=USUAL.scenarios,
    )
    return Node(
        kind="project",
        name=T("Garonne and Dordogne"),
        note=T("Mortality from eel lengths in seven water bodies, with simulated samples."),
        children=(Node(kind="basin", name="Garonne-Dordogne", children=(analysis,)),),
    )
