"""Tables and documents as data, and the writers that turn them into each format."""
