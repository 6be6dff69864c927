"""Files and LMS downloads to answers."""
