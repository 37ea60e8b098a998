"""Two installations of one campaign, with no link between them, exchange files."""
