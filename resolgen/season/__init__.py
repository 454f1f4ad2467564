"""Many cases at once: finding them, rendering them on every core, the season's sheet and its summary."""
