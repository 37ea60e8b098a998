"""Creating a campaign, its settings, and changing its policy."""
