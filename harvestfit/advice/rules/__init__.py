"""The rules that set a quota, a file each. None of them can see the true stock."""
