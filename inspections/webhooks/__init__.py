"""Tells other systems of changed tags and new inspections.

The sweeper turns the audit trail into deliveries (`collecting`), so storing and tagging an
inspection do nothing for webhooks. A job then starts a webhook's turn (`sending`).
"""
