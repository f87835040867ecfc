"""The built-in algorithms, one a module, found through entry points like any other."""
