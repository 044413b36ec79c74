"""What a lab report works out on the page: the derivatives of f, and the first steps with their numbers put in."""
