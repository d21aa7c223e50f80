from pathlib import Path

from harvestfit.study.state import StudyState

StudyState.of(Path()).settle()
