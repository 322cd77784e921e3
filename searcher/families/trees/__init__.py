"""The ways to list trees."""
