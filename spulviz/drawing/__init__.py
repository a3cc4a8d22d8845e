"""Positions, labels and Cytoscape elements as plain data."""
