"""The titles of the pages that other pages refer to."""

from eeldesk.core.text import T

MODELS = T("Findings of the models")
PLANS = T("Plans and their cost")
DATA = T("The data that were used")
EVIDENCE = T("What the answer rests on")
