"""P25: how likely the building was to collapse as built (Gulay, Kaptan, Bal and Tezcan 2011)."""
