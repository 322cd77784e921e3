"""Counting graphs by their values. Each shard of a sweep leaves a census, and those of an order make its table."""
