"""A graph, a batch of graphs, their codecs, and isomorphism."""
