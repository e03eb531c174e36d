"""Files to the model and back. Every table takes one path: bytes → text → rows → roles → term ids."""
