"""An assignment and answers to results. No files, no printing."""
