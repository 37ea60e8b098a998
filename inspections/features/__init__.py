"""The buildings as an OGC API - Features service: Part 1, read-only, in GeoJSON."""
