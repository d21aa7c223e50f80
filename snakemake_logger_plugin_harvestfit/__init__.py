"""The Snakemake logger that links a workflow to the ``harvestfit run`` that started it.

Events go to the run as lines of JSON on standard output. The run holds standard input open, and
the workflow ends when that closes. Snakemake finds its plugins by the name of their package.
"""

import json
import os
import threading
from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_FIELDS = {
    LogEvent.JOB_INFO: ("rule_name", "rule_msg", "wildcards", "indent"),
    LogEvent.PROGRESS: ("done", "total"),
    LogEvent.ERROR: ("exception", "msg"),
}


class LogHandler(LogHandlerBase):
    has_filter = has_formatter = True
    writes_to_stream = writes_to_file = needs_rulegraph = False  # The usual log goes on beside it.

    def __post_init__(self) -> None:
        threading.Thread(target=_end_with_the_run, daemon=True).start()

    def emit(self, record: LogRecord) -> None:
        if (event := getattr(record, "event", None)) in _FIELDS:
            fields = {name: getattr(record, name, None) for name in _FIELDS[event]}
            print(json.dumps({"event": event, **fields}), flush=True)


def _end_with_the_run() -> None:
    os.read(0, 1)
    os._exit(1)
