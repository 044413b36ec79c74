"""What the user gave, checked and made into a problem and settings; and the built-in examples."""
