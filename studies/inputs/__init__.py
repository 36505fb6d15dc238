"""What a user writes: strict tables, random variables, reading and writing files, and the examples."""
