"""From a folder or a zip, as a course system gives it, to what each student handed in."""
