"""Rewrite the published JSON Schema of summary.json from the types in harvestfit.results.schema."""

import json
from pathlib import Path

from harvestfit.results import Summary

target = Path(__file__).parents[1] / "docs" / "summary.schema.json"
target.write_text(json.dumps(Summary.model_json_schema(), indent=1) + "\n", encoding="utf-8")
