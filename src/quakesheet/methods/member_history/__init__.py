"""Linear time histories: the manual's criteria for any structure, and modal superposition for frames."""
