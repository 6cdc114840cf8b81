"""The state-space model that the tables and parameters describe. Importing it loads numba."""

from eeldesk.core.inputs import Inputs
from eeldesk.models.recruitment.inputs.study import Study
from eeldesk.models.recruitment.model.layout import StateSpace
from eeldesk.models.recruitment.model.priors import Priors


class Model(StateSpace):
    @classmethod
    def of(cls, inputs: Inputs) -> "Model":
        study = Study.of(inputs)
        return cls(study, Priors.of(study, inputs.values))
