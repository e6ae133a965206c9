"""Set-builders as they are printed."""
