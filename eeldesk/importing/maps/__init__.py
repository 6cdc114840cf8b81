"""Shapefiles, GeoPackages and GeoJSON files into tables.

`files` finds the layers, `systems` settles their coordinate system, `features` keeps the shapes
that a table can hold, and `layers` makes the reading. Only `files` and `coordinates` are imported
before a map is met, since the others load GDAL, GEOS and PROJ.
"""
