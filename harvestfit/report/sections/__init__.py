"""The sections that follow the first page. Each function returns one, or ``None``."""
