"""Evaluate a tree at every sample, and say whether it agrees with a reference within rounding."""
