"""What towers and frames share: the solved model, its drawing, its modes and its checked sections."""
