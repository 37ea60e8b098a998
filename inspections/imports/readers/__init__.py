"""Reads users' files of buildings, districts and paper forms. Nothing here writes to a campaign.

tables (csv, xlsx, geojson) -> guessing -> entries -> staging -> plausibility -> matching
"""
