"""What is asked and what is answered. docs/development.md has a map of its folders."""

from studies.moved import keep_old_paths

keep_old_paths()
