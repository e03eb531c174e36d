"""The picture, the player's data and the exports."""
