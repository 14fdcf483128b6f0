"""Steps that only the papers' methods take."""
