"""The steps that worked solutions share. Each `find` puts its own together in its topic module."""
