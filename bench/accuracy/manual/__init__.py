"""The figures as docs/accuracy.md shows them."""
