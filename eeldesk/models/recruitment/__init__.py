"""Glass eel recruitment by year, zone and catchment: GEREM, Drouineau et al. 2016."""
