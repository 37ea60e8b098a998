"""What pages and the API share: base views, errors, paging and guards."""
