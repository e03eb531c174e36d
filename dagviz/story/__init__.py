"""A correction told step by step, from the engine's own output."""
