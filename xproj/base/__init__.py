"""What every other folder uses: arrays, kernels, errors, progress and language codes."""
