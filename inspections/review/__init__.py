"""The review queue, reviewers' decisions, duplicates and merging."""
