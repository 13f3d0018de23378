"""The one driver that advances any kernel."""
