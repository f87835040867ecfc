"""Games in processes that can be killed at a deadline, on this machine or on a Dask cluster."""
