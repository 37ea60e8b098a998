"""The dashboard, its map and the situation report."""
