"""Takes an inspection in, scores it, derives the standing tag, and audits."""
