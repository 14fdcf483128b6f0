"""Tags for the words of the user's own text that the parallel text lacks."""
