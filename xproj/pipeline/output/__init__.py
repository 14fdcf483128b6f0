"""What a run leaves: its folder, model, metrics and report."""
