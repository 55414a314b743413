"""What the two dams with joints share: the runs, their settings, and the evidence that they converged."""
