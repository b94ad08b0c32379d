"""Fisher information and the error bounds that follow from it."""
