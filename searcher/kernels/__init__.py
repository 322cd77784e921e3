"""What compiled code is made of: intervals, and the stages that fill the tables of a block of graphs."""
