"""The sieve of trees, which settles many trees at once from summaries of their branches."""
