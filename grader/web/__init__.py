"""The self-check page, the JSON API and LTI 1.3."""
