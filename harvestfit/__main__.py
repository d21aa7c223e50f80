"""``python -m harvestfit``."""

from harvestfit.cli import main

if __name__ == "__main__":
    main()
