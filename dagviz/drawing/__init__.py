"""The picture, the player and the charts."""
