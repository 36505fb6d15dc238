"""Everything that is said: the language, the remarks, and the words for keys, units and methods."""
