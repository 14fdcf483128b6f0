"""What a pretrained encoder adds: its head adapts to the target, and teaches the perceptron."""
