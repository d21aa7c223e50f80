"""The most that the reader accepts. Each limit is far above real use."""

MEGABYTE = 1_000_000
FILE_BYTES = 50 * MEGABYTE
SETTINGS_BYTES = 1 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
ROWS = 1_000_000
COLUMNS = 2_000
CELL_LETTERS = 100_000
LINE_LETTERS = 500 * COLUMNS
CELLS = 6_000_000
YEARS = 1_000
INDICES = 100
SMALLEST, LARGEST = 1e-30, 1e30
LOG_SE = 2.0
"""Above this, a 95% interval spans a factor of 3,000: the column is on some other scale."""
ADVICE_GAP = 50
