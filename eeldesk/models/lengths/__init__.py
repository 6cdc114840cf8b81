"""Length structure analysis (ELSA), after Lambert et al. 2006."""
