"""What the scores and their corrections amount to: violations, changes, accuracy."""
