"""How near a tag is to changing, found by scoring again. It claims no probabilities."""
