"""Any catchment year by year, from the draws that a result keeps."""

import numpy as np

from eeldesk.core.builders import result_table
from eeldesk.core.figures import Chart
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Result, ResultTable
from eeldesk.core.text import T
from eeldesk.models.recruitment.inputs.study import Study
from eeldesk.models.recruitment.model.draws import Draws
from eeldesk.models.recruitment.outputs.charts import KILOGRAMS, yearly
from eeldesk.models.recruitment.outputs.coverage import caution
from eeldesk.models.recruitment.outputs.tables import catchments_caption, ranged, year_columns


def look_up(inputs: Inputs, result: Result, name: str) -> tuple[Chart, ResultTable]:
    draws, study = Draws.unpacked(result.arrays), Study.of(inputs)
    catchments, caption = study.catchments, catchments_caption(inputs.values)
    zone = int(catchments.zone[catchments.index[name]])
    if doubt := caution(study, zone, inputs.values, result):
        caption = T("{first} {second}", first=caption, second=doubt)
    last = result.arrays["medians_t"].shape[1] - 1
    with np.errstate(all="ignore"):
        kg = draws.catchment_kg(catchments, catchments.index[name])
    title = T("{name}: {value}", name=T("Recruitment of a catchment"), value=name)
    return yearly(draws.years, last, title, kg, KILOGRAMS), result_table(
        "catchment_years",
        title,
        *year_columns(draws.years, int(draws.years[last])),
        *ranged("recruitment_kg", T("Recruitment"), kg, "kg"),
        caption=caption,
    )
