"""The parts of the d3d9gl command."""
