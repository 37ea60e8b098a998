"""The server's side of the field app: its files, its downloads and its outbox."""
