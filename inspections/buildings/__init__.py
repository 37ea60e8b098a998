"""The list of buildings, a building's pages, and its inspections in the API."""
