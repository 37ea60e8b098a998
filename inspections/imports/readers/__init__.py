"""Reads users' files of buildings, districts and paper forms. Nothing here writes to a campaign.

tables (of every format) -> guessing -> entries -> staging -> plausibility -> matching
"""
