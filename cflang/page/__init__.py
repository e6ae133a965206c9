"""The way in for the browser page. It is private: `web/` is its only user."""
