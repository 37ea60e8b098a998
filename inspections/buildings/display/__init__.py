"""From stored results to what a template shows: labels, tables and the geometry of drawings."""
