"""Accounts, signing in, members, teams, invitations and the audit page."""
