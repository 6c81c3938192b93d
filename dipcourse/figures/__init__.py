"""Pictures in the course's one style. Nothing here knows about widgets."""
