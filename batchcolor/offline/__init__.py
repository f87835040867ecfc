"""The offline optimum, as a bracket that can be trusted."""
