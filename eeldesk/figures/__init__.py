"""The geometry and colours of figures, shared by the window and the Excel report."""
