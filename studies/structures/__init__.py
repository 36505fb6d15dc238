"""What is designed: the caisson, its armour and its crest."""
