"""Questions about languages, answered with evidence."""
