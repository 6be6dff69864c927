"""LTI 1.3: launch from an LMS, Deep Linking and score passback."""
