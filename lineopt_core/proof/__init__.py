"""What interval arithmetic proves about a problem: where its lowest points are, and where f turns."""
