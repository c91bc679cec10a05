"""Simulations that share no code with the program, and so can judge it."""
