"""Families of graphs: the classes, their sizes, and the generators that list them."""
