"""The reaches and the dams, read into arrays."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Table
from eeldesk.models.river.inputs.parameters import NATIONAL_PERCENT
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.model.network import Network


class Layout:
    """The tables have passed the checks. Shares are fractions."""

    def __init__(self, inputs: Inputs) -> None:
        reaches, dams = inputs.tables["reaches"], inputs.tables.get("dams", Table())
        self.reaches, self.dams = reaches.texts("reach"), dams.texts("dam")
        self.dam_numbers = {name: n for n, name in enumerate(self.dams)}
        self.area_ha = reaches.numbers("area_ha")
        pristine = reaches.numbers("pristine_area_ha")
        self.pristine_ha = float(np.where(np.isnan(pristine), self.area_ha, pristine).sum())
        self.like = places(reaches.texts("like"), self.reaches)
        self.network = Network(
            places(dams.texts("next_dam"), self.dams), places(reaches.texts("dam"), self.dams)
        )
        #: Whether the table says nothing of the order of its dams.
        self.unordered = len(dams) > 1 and not dams.has("next_dam")

        def share(column: str, otherwise: float) -> Floats:
            return np.nan_to_num(dams.numbers(column), nan=otherwise) / 100

        #: The dams that take the national figure.
        self.national = np.isnan(dams.numbers("mortality_percent"))
        national = NATIONAL_PERCENT.get(inputs.values.text("national_mortality"), np.nan)
        self.turbine = share("mortality_percent", national)
        self.intake, self.bypass = share("intake_percent", 100), share("bypass_percent", 0)
        self.spill = share("spill_mortality_percent", 0)
