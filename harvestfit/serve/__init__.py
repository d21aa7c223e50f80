"""A study in the browser. It holds no science and no reader: it calls what the commands call."""
