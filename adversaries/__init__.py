"""The built-in adversaries, one a module, found through entry points like any other."""
