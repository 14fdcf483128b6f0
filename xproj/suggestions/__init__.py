"""What a speaker should annotate next: which words, and which sentences."""
