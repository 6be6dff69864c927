"""Check an assignment before students see it."""
