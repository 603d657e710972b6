"""Oscillators with one degree of freedom, and the one that stands for a building."""
