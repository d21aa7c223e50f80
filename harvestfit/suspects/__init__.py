"""Values that may be slips: finding them, and assessing a stock with and without them."""
