"""The Camargue lagoons, with the scenarios of Bevacqua et al. 2019."""

from eeldesk.core.text import T
from eeldesk.models.demography.inputs import camargue
from eeldesk.project.document import Node


def build() -> Node:
    lagoons = Node(
        kind="demography",
        name=T("Vaccarès and Impériaux lagoons"),
        note=T(
            "Recruitment and survey catches are those of Bevacqua et al. 2019. Fishing effort and "
            "gate openings are illustrative: the paper does not tabulate them."
        ),
        scenarios=camargue.SCENARIOS.scenarios,
    )
    lagoons = lagoons.with_preset(camargue.PRESET)
    basin = Node(kind="basin", name="Camargue", children=(lagoons,))
    return Node(
        kind="project",
        name=T("Camargue lagoons"),
        note=T("Fished lagoons whose silver eels reach the sea through sluice gates."),
        children=(basin,),
    )
