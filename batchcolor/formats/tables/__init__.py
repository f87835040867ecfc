"""Files and data that are rows of cells. steps.py has the three steps of reading one."""
