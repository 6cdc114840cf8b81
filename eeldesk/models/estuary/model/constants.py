"""The fixed figures of the equations."""

#: Briand et al. (2005): the shape of the gamma function for reaching each stage.
STAGE_SHAPES = {"VIA0": 0.267, "VIA1": 0.835, "VIA2": 1.560, "VIA3": 3.682}
#: Provisional, from January to December.
MONTHLY_PERCENT = (27.0, 29.0, 23.0, 5.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 3.0, 13.0)
MONTHLY_TEMPERATURE_C = (7.0, 8.0, 10.0, 13.0, 16.0, 19.0, 21.0, 21.0, 18.0, 15.0, 11.0, 8.0)
