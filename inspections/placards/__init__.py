"""The placard: its wording, its print and its public page."""
