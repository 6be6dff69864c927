"""Grade a whole class: submissions in, a folder of results out."""
