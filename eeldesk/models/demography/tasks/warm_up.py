"""Compiles the kernels in the background, so that the first run does not wait for them."""

from eeldesk.models import registry
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model import yearly_kernel


def warm_up() -> None:
    water = WaterBody(registry.kind("demography").inputs(tables=camargue.TABLES))
    water.simulate(water.setting())
    yearly_kernel.warm_up(water.life.tables)
