"""YAML to validated problems, and each student's variant of them."""
