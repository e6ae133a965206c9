"""The CSV file of marks that a course system imports."""
