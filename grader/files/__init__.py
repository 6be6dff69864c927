"""Bytes to text, YAML to plain data, and writes that never leave half a file."""
