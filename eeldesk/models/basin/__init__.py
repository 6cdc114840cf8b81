"""The basin and the project: the models joined into the indicators of a management plan."""
